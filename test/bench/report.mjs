import { basename, resolve } from 'node:path';

export const thousands = (number) => Math.round(number).toLocaleString('en');

/** The name of a row that is run on the Windhover of another checkout. */
export const nameIn = (name, checkout) => `${name} (in ${basename(resolve(checkout))})`;

/** Prints a table, under a line that says what it is. */
export function printTable(title, columns, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(['', title, '', line(columns), line(columns.map(() => '---')), ...rows.map(line)].join('\n'));
}

const bound = ({ least, most }) => (least === undefined ? `at most ${most}` : `at least ${least}`);

/** A fault that is a missed target, and not a contender that did other work, starts with this. */
export const MISSED = 'Missed: ';

/** What to say if a figure is on the wrong side of its target. */
export function missed(label, figure, target) {
  const { least = -Infinity, most = Infinity } = target;
  if (figure >= least && figure <= most) return [];
  return [`${MISSED}${label} is ${figure.toFixed(2)}, and should be ${bound(target)}.`];
}

/** Prints each `{ label, figure, least or most }` beside its target, and returns those that were missed. */
export function judge(subject, goals) {
  if (goals.length === 0) return [];
  printTable(
    `Targets for ${subject}:`,
    ['Measure', 'Figure', 'Target'],
    goals.map((goal) => [goal.label, Number(goal.figure.toFixed(2)), bound(goal)]),
  );
  return goals.flatMap((goal) => missed(`${subject}: "${goal.label}"`, goal.figure, goal));
}
