import { LruCache } from '../../base/lru-cache.ts';
import { hidePasswords } from '../../model/sql/passwords.ts';
import { oneLine } from '../../model/sql/tokens.ts';

/** PostgreSQL's server encodings by the names that TextDecoder knows, where a rule does not give them. */
const ENCODINGS: Readonly<Record<string, string>> = {
  LATIN5: 'iso-8859-9',
  LATIN6: 'iso-8859-10',
  LATIN7: 'iso-8859-13',
  LATIN8: 'iso-8859-14',
  LATIN9: 'iso-8859-15',
  WIN866: 'ibm866',
  KOI8R: 'koi8-r',
  KOI8U: 'koi8-u',
  EUC_CN: 'gbk',
  EUC_JP: 'euc-jp',
  EUC_JIS_2004: 'euc-jp',
  EUC_KR: 'euc-kr',
};

/**
 * SQL that fetches text as its bytes. Queries and names from another database are in that database's encoding, and
 * the server would fail the whole statement on trying to convert them from ours.
 */
export function asBytes(expression: string, limit?: number): string {
  const bytes = `replace(${expression}::text, chr(92), repeat(chr(92), 2))::bytea`;
  return `encode(${limit ? `substr(${bytes}, 1, ${limit})` : bytes}, 'base64')`;
}

function decodeAs(label: string, bytes: Buffer, fatal: boolean): string {
  // Streaming leaves out a character that the server cut in half.
  return new TextDecoder(label, { fatal }).decode(bytes, { stream: true });
}

/** Text that `asBytes` fetched. Without a known encoding it is UTF-8 if it can be, and otherwise Latin-1. */
export function decoded(base64: string, encoding = 'SQL_ASCII'): string {
  const bytes = Buffer.from(base64, 'base64');
  const latin1 = bytes.toString('latin1');
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const label = ENCODINGS[encoding] ?? encoding.replace(/^WIN/, 'windows-').replaceAll('_', '-');
  try {
    return encoding === 'SQL_ASCII' ? decodeAs('utf-8', bytes, true) : decodeAs(label, bytes, false);
  } catch {
    return latin1;
  }
}

/** The fields of a statement's text. Every statement that is read from the server goes through here. */
export interface StatementText {
  readonly sql: string;
  readonly sqlLines: string | null;
}

/** The same statements are read again at every sample. The capacity is in characters. */
const recentTexts = new LruCache<string, StatementText & { weight: number }>(2_000_000, ({ weight }) => weight);

export function statementText(raw: string): StatementText {
  const { sql, sqlLines } = recentTexts.get(raw, () => {
    const whole = hidePasswords(raw);
    const line = oneLine(whole);
    return { sql: line, sqlLines: whole === line ? null : whole, weight: raw.length };
  });
  return { sql, sqlLines };
}

/** The length of a text that `asBytes` fetched. */
export function byteLengthOf(base64: string): number {
  return Buffer.byteLength(base64.replaceAll('\n', ''), 'base64');
}
