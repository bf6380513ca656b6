/** `1 region`, `3 regions`. A mean keeps one decimal below ten: `2.5 reads`. */
export function plural(count: number, noun: string): string {
  const rounded = count >= 10 ? Math.round(count) : Number(count.toFixed(1));
  return `${rounded} ${noun}${rounded === 1 ? '' : 's'}`;
}
