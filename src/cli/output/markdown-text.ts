import { clip, printable, printableLine } from "./terminal.js";

// Escaping is not enough: GitHub finds mentions, issue numbers, commit ids and addresses after it has parsed the
// Markdown. It leaves code alone, so whatever is more than a plain word goes into a code span.
const PLAIN_WORD = /^(?!.*(?:www|[a-f]{7}))\(?(?:[a-z]+(?:['-][a-z]+)*|\d{1,6})\)?[,.:;?]?$/i;

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 0);
  return "`".repeat(Math.max(shortest, longest + 1));
}

/** Text as inline code. GitHub's parser takes no fence longer than 80 marks, so long runs of them are broken. */
export function codeSpan(text: string, limit = 300): string {
  const content =
    printableLine(clip(text, limit))
      .replace(/`{20}(?=`)/g, "$& ")
      .trim() || " ";
  const fence = fenceFor(content, 1);
  return fence.length > 1 ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
}

export function codeBlock(text: string, limit: number): string {
  const content = printable(clip(text, limit)).replace(/`{20}(?=`)/g, "$& ");
  const fence = fenceFor(content, 3);
  return `${fence}text\n${content}\n${fence}`;
}

/** A sentence from anywhere, on one line, that renders as its own words and nothing else. */
export function prose(text: string, limit = 1000): string {
  const words = printableLine(clip(text, limit)).match(/`[^`]+`[,.:;]?(?!\S)|\S+/g) ?? [];
  const runs: { readonly isCode: boolean; readonly words: string[] }[] = [];
  for (const [index, word] of words.entries()) {
    const startsList = index === 0 && /^\d+[.)]/.test(word);
    const isCode = startsList || !PLAIN_WORD.test(word);
    const run = runs.at(-1);
    const bare = word.replace(/^`([^`]+)`(?=[,.:;]?$)/, "$1");
    if (run?.isCode === isCode) run.words.push(bare);
    else runs.push({ isCode, words: [bare] });
  }
  return runs
    .map(({ isCode, words }) => {
      const run = words.join(" ");
      const end = run.length > 1 && /[,.:;]$/.test(run) ? -1 : run.length;
      return isCode ? `${codeSpan(run.slice(0, end), limit)}${run.slice(end)}` : run;
    })
    .join(" ");
}
