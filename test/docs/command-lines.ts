import { commands } from "../../src/cli/commands.js";

const WORD = /&&|\|\||[|;]|\d?[<>]+|(?:"(?:\$\([^)]*\)+|[^"])*"|'[^']*'|\$\([^)]*\)|[^\s"'|;<>])+/g;
const PROGRAM = /^(?:graphweld|\S*\/(?:\.bin\/graphweld|graphweld\.js))$/;
const LAUNCHER = /^(?:npx|node|\$|&&|\|\||[|;]|\w+=.*)$/;

/** The arguments of each call of Graphweld in a line of shell. Nothing is run or expanded. */
export function callsIn(line: string): string[][] {
  const all = line.match(WORD) ?? [];
  const comment = all.findIndex((word) => word.startsWith("#"));
  const words = comment < 0 ? all : all.slice(0, comment);
  return words.flatMap((word, index) => {
    if (!PROGRAM.test(word) || (index > 0 && !LAUNCHER.test(words[index - 1]))) return [];
    const rest = words.slice(index + 1);
    const end = rest.findIndex((each) => /^(?:&&?|\|\|?|;|\d?[<>]+)$/.test(each));
    return [(end < 0 ? rest : rest.slice(0, end)).map((each) => each.replace(/^(["'])(.*)\1$/, "$2"))];
  });
}

const isFlag = (word: string) => /^-./.test(word);
const isPlaceholder = (word: string) => /^(?:[A-Z_]+|…|<.*>|\$.*)$/.test(word);

/** What the real commands would not take. A mention in prose is not `whole`, and may leave out what is required. */
export function faultsOfCall([name, ...args]: string[], { whole }: { whole: boolean }): string[] {
  if (name === undefined || ["--help", "--version"].includes(name) || (!whole && isPlaceholder(name))) return [];
  const command = commands.find((each) => each.command.name() === name)?.command;
  if (!command) return [`no command ${name}`];
  if (args.includes("--help")) return [];

  const faults: string[] = [];
  const checkChoice = (value, { argChoices }) => {
    if (argChoices && !argChoices.includes(value) && !isPlaceholder(value)) faults.push(`no choice ${value}`);
  };
  const given = new Set();
  const positional: string[] = [];
  while (args.length > 0) {
    const word = args.shift();
    if (!isFlag(word)) {
      positional.push(word);
      continue;
    }
    const [flag, ...attached] = word.split("=");
    const option = command.options.find(({ long, short }) => flag === long || flag === short);
    if (!option) return [...faults, `no flag ${flag}`];
    given.add(option);
    const values = attached.length > 0 ? [attached.join("=")] : [];
    const takesMore = () => (option.required || option.optional) && (option.variadic || values.length === 0);
    while (takesMore() && args.length > 0 && !isFlag(args[0])) values.push(args.shift());
    if (whole && option.required && values.length === 0) faults.push(`${flag} needs a value`);
    for (const value of values) checkChoice(value, option);
  }

  const declared = command.registeredArguments;
  for (const [index, value] of positional.entries()) {
    const argument = declared[index] ?? (declared.at(-1)?.variadic ? declared.at(-1) : undefined);
    if (argument) checkChoice(value, argument);
    else if (value !== "…") faults.push(`surplus ${value}`);
  }
  if (!whole) return faults;
  const missing = [
    ...declared.slice(positional.length).filter(({ required }) => required),
    ...command.options.filter((option) => option.mandatory && !given.has(option) && option.defaultValue === undefined),
  ];
  return [...faults, ...missing.map((each) => `missing ${each.name()}`)];
}
