/** The start of a text that a message quotes. If there is more, it ends in `~`, as all cut text does. */
export function excerpt(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}~`;
}
