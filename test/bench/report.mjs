/** Prints a table, under a line that says what it is. */
export function printTable(title, columns, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(['', title, '', line(columns), line(columns.map(() => '---')), ...rows.map(line)].join('\n'));
}

/** What to say if a figure is on the wrong side of its target. */
export function missed(label, figure, { least = -Infinity, most = Infinity }) {
  if (figure >= least && figure <= most) return [];
  return [
    `Missed: ${label} is ${figure.toFixed(2)}, and should be ${least > -Infinity ? `at least ${least}` : `at most ${most}`}.`,
  ];
}
