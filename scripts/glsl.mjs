/** A shader as it is shipped. Comments and most spaces go, but lines stay, so that a driver's line numbers still lead to the source. */
export function compactGlsl(text) {
  return text
    .replace(/^ +|\/\/.*$/gm, '')
    .replace(/^[^#\n].*/gm, (line) => line.replace(/ ?([,;*/<>?:{}|&]|[+-]?=|(?<= )[+-](?= [^+-])) ?/g, '$1'));
}
