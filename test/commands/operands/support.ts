/** Runs one line, below its major if it has one. Resolves to all that was refused. */
export async function refusalOf({ session }, line, major) {
  const onInfoLine = line.startsWith('/');
  session.navigation.replace({
    name: 'TRIAL',
    header: {},
    lines: onInfoLine ? [] : [major ?? [], line].flat().map((text) => ` ${text}`),
  });
  const { problems, messages } = await session.cycle(onInfoLine ? { key: 'enter', infoLine: line } : { key: 'update' });
  return [...problems, ...messages.filter(({ isError }) => isError).map(({ text }) => text)].join(' ');
}
