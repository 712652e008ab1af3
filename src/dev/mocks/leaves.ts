import { type GraphQLLeafType, isEnumType } from "graphql";
import { choose, ordinalOf, roll, seedOf } from "./seed.js";
import { words } from "./words.js";

/** Everything that the value of a scalar or enum depends on. */
export interface Leaf {
  readonly owner: string;
  readonly field: string;
  /** The seed of the object, which its fields share so that a name and an email agree. */
  readonly seed: string;
  /** Present on an entity. */
  readonly identity?: string | undefined;
  readonly isKey?: boolean;
}

type Rule<Value> = readonly [pattern: RegExp, make: (leaf: Leaf) => Value];

const DAY = 86_400_000;
const person =
  /(user|person|author|customer|member|employee|account|profile|contact|owner|viewer|admin|actor|buyer|seller|student|teacher|patient|driver|guest|first|last|full)( name)?$/;
const goods = /product|item|variant|offer|listing/;

/** "avatarURL" and "avatar_url" both become "avatar url". */
function spaced(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replaceAll("_", " ")
    .trim()
    .toLowerCase();
}

/** Matches a name whose last word is one of these, or its plural. */
const ending = (options: string) => new RegExp(`(^| )(${options})s?$`);
const between = ({ seed, field }: Leaf, low: number, high: number) => low + roll(`${seed}/${field}`, high - low + 1);
const from = (options: readonly string[]) => (leaf: Leaf) => options[between(leaf, 0, options.length - 1)] ?? "";
const place = (options: readonly string[]) => (leaf: Leaf) => from(options)({ ...leaf, field: "place" });
const serial = ({ identity, seed }: Leaf) => ordinalOf(identity) ?? 1000 + roll(seed, 999_000);
const identifier = (leaf: Leaf) => leaf.identity ?? `${serial(leaf)}`;

/** Steps through all the pairs, so that entities with nearby numbers never share a name. */
function pair(leaf: Leaf, left: readonly string[], right: readonly string[], salt = ""): [string, string] {
  const count = left.length * right.length;
  const index = (roll(`${leaf.owner}/${salt}`, count) + serial(leaf) * 173) % count;
  return [left[index % left.length] ?? "", right[Math.floor(index / left.length)] ?? ""];
}

const personName = (leaf: Leaf) => pair(leaf, words.firstNames, words.lastNames);
const handle = (leaf: Leaf) => `${personName(leaf).join(".")}${serial(leaf)}`.toLowerCase();
const title = (leaf: Leaf, salt = leaf.field) =>
  pair(leaf, words.adjectives, goods.test(spaced(leaf.owner)) ? words.things : words.topics, salt).join(" ");
const slug = (leaf: Leaf) => `${title(leaf, "name")} ${serial(leaf)}`.toLowerCase().replaceAll(" ", "-");
const sentence = (leaf: Leaf) => `${pair(leaf, words.openings, words.endings, leaf.field).join(", and ")}.`;
const url = (leaf: Leaf) => `https://example.com/${spaced(leaf.field).replaceAll(" ", "-")}/${serial(leaf)}`;
const email = (leaf: Leaf) => `${handle(leaf)}@example.com`;
const phone = (leaf: Leaf) => `+1202555${`${between(leaf, 100, 199)}`.padStart(4, "0")}`;
const price = (leaf: Leaf) => between(leaf, 4, 199) + 0.5;
const uuid = (leaf: Leaf) =>
  leaf.identity?.length === 36 ? leaf.identity : `00000000-0000-4000-8000-${`${serial(leaf)}`.padStart(12, "0")}`;

function name(leaf: Leaf): string {
  const field = spaced(leaf.field);
  const isPerson = person.test(field) || (/^(display )?name$/.test(field) && person.test(spaced(leaf.owner)));
  return isPerson ? personName(leaf).join(" ") : title(leaf);
}

/** What ends or changes falls in the year after what begins. */
function instant(leaf: Leaf): number {
  const field = spaced(leaf.field);
  const year = /birth|born|dob/.test(field)
    ? 1985
    : /\b(updat|modif|edit|end|expir|clos|due|deliver)/.test(field)
      ? 2025
      : 2024;
  return Date.UTC(year, 0, 1) + between(leaf, 0, (364 * DAY) / 60_000) * 60_000;
}
const dateTime = (leaf: Leaf) => new Date(instant(leaf)).toISOString();
const date = (leaf: Leaf) => dateTime(leaf).slice(0, 10);

/** Text that carries its entity's number, and so can be traced back when it is used as a key. */
const identifying: readonly Rule<string>[] = [
  [/^(id|sku|upc|ean|isbn|key)$/, identifier],
  [ending("uuid|guid"), uuid],
  [ending("email|email address"), email],
  [ending("username|user name|login|handle|nickname"), handle],
  [ending("slug"), slug],
  [/(image|avatar|photo|picture|thumbnail|logo|icon)s?( ur[li]s?)?$/, (leaf) => `${url(leaf)}.png`],
  [ending("url|uri|link|href|website|homepage"), url],
];

const texts: readonly Rule<string>[] = [
  [ending("id"), (leaf) => `${between(leaf, 1, 3)}`],
  [ending("first name|given name"), (leaf) => personName(leaf)[0]],
  [ending("last name|family name|surname"), (leaf) => personName(leaf)[1]],
  [ending("at|time|timestamp|created|updated|modified"), dateTime],
  [ending("date|on|birthday|dob|day|delivery"), date],
  [ending("phone|phone number|mobile"), phone],
  [ending("currency|currency code"), from(words.currencies)],
  [ending("country code"), place(words.countryCodes)],
  [ending("country|country name"), place(words.countries)],
  [ending("city|town|location|city name"), place(words.cities)],
  [ending("street|address|line1"), (leaf) => `${between(leaf, 1, 180)} ${from(words.topics)(leaf)} Street`],
  [ending("zip|zip code|postcode|postal code"), (leaf) => `${between(leaf, 10_000, 99_999)}`],
  [ending("locale|language"), from(words.locales)],
  [ending("timezone|time zone"), from(words.timeZones)],
  [ending("colou?r"), from(words.colours)],
  [ending("status|state"), from(words.statuses)],
  [ending("tag|category|categorie|kind|type|genre|keyword"), from(words.labels)],
  [ending("price|amount|cost|total|balance"), (leaf) => price(leaf).toFixed(2)],
  [ending("version"), (leaf) => `1.${between(leaf, 0, 20)}.0`],
  [
    ending("code|token|hash|cursor|number|reference"),
    (leaf) => seedOf(leaf.seed, leaf.field).slice(0, 8).toUpperCase(),
  ],
  [ending("description|body|text|content|comment|summary|bio|message|note|review|reason|excerpt|caption"), sentence],
  [ending("name|author|owner"), name],
];

const ranges: readonly (readonly [pattern: RegExp, low: number, high: number])[] = [
  [ending("id"), 1, 3],
  [ending("rating|star|score|priority|level|quantity|qty"), 1, 5],
  [ending("age"), 18, 80],
  [ending("year"), 1990, 2025],
  [ending("month"), 1, 12],
  [ending("day"), 1, 28],
  [ending("lat|latitude"), -60, 70],
  [ending("lng|lon|longitude"), -179, 179],
  [ending("cent"), 199, 19_999],
  [ending("price|amount|cost|total|balance|fee"), 5, 200],
  [ending("weight"), 50, 2500],
  [ending("at|timestamp"), 1_704_067_200, 1_735_603_200],
];

function number(leaf: Leaf, decimals: 0 | 2): number {
  const field = spaced(leaf.field);
  if (leaf.isKey || field === "id") return serial(leaf);
  const [, low, high] = ranges.find(([pattern]) => pattern.test(field)) ?? [undefined, 1, 100];
  const scale = 10 ** decimals;
  return between(leaf, low * scale, high * scale) / scale;
}

function text(leaf: Leaf, fallback: (leaf: Leaf) => string): string {
  const field = spaced(leaf.field);
  const rules = leaf.isKey ? identifying : [...identifying, ...texts];
  return (rules.find(([pattern]) => pattern.test(field))?.[1] ?? (leaf.isKey ? identifier : fallback))(leaf);
}

/** By the name of the scalar. */
const scalars: readonly Rule<unknown>[] = [
  [/^id$/, (leaf) => text(leaf, (each) => `${between(each, 1000, 999_999)}`)],
  [/^bool/, (leaf) => /^(ok|success|succeeded)$/.test(leaf.field) || between(leaf, 0, 1) === 1],
  [/date ?time|timestamp|instant/, dateTime],
  [/(\b|\d)date$/, date],
  [/\btime$/, (leaf) => dateTime(leaf).slice(11, 19)],
  [/duration/, (leaf) => `PT${between(leaf, 1, 59)}M`],
  [/json|\b(map|object|any)$/, (leaf) => ({ label: from(words.labels)(leaf), count: between(leaf, 1, 9) })],
  [/uuid|guid/, (leaf) => uuid(leaf.isKey || leaf.field === "id" ? leaf : { ...leaf, identity: undefined })],
  [/\bur[li]$/, url],
  [/email/, email],
  [/phone/, phone],
  [/currency/, from(words.currencies)],
  [/country/, place(words.countryCodes)],
  [/decimal|money/, (leaf) => number(leaf, 2).toFixed(2)],
  [/\b(u?int\d*|integer|bigint|long|short)$/, (leaf) => number(leaf, 0)],
  [/\b(float|double|number)$/, (leaf) => number(leaf, 2)],
  [/html|markdown/, sentence],
];

/** A plausible value, chosen by the names of the type and the field. */
export function leafValue(type: GraphQLLeafType, leaf: Leaf, hidden: ReadonlySet<string>): unknown {
  if (isEnumType(type)) {
    const visible = type.getValues().filter((value) => !hidden.has(`${type.name}.${value.name}`));
    return choose(`${leaf.seed}/${leaf.field}`, visible.length > 0 ? visible : type.getValues())?.name;
  }
  const scalar = spaced(type.name);
  const rule = scalars.find(([pattern]) => pattern.test(scalar));
  return rule ? rule[1](leaf) : text(leaf, title);
}
