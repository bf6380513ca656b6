import { expect, test } from 'vitest';
import { parseScreenSpace } from '../../src/classic/screens/screen-space.ts';
import { decodeText } from '../../src/files/text-file.ts';
import { YamlFile } from '../../src/files/yaml-file.ts';
import { scratch } from '../support/folders.ts';
import { logOn } from '../support/user.ts';

const LINES = ['> café [1] ¬=', ' XLOK'];
const TEXT = `${LINES.join('\n')}\n`;
const numbered = (lines) => lines.map((line, index) => `${line.padEnd(72)}000${index + 1}0000`);

// The two lines, as iconv writes them in IBM037 and IBM1047.
const HEX = { '037': ['6e408381865140baf1bb405f7e', '40e7d3d6d2'], 1047: ['6e408381865140adf1bd40b07e', '40e7d3d6d2'] };
const records = (page, tail = '') =>
  Buffer.from(HEX[page].map((hex) => hex.padEnd(160 - tail.length, '40') + tail).join(''), 'hex');

const FORMS = {
  'a BOM and CRLF': `\ufeff${TEXT.replaceAll('\n', '\r\n')}`,
  'UTF-16LE': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
  'UTF-16BE without a mark': Buffer.from(TEXT, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(TEXT, 'latin1'),
  'UTF-8 and one byte of Windows-1252': Buffer.concat([Buffer.from('> café [1] '), Buffer.from('¬=\n XLOK', 'latin1')]),
  'padding to column 80': LINES.map((line) => line.padEnd(80)).join('\r\n'),
  'sequence numbers': numbered(LINES).join('\r\n'),
  'sequence numbers and a line added since': [numbered(LINES)[0], LINES[1]].join('\n'),
  'EBCDIC 037 records': records('037'),
  'EBCDIC 1047 records with sequence numbers': records(1047, 'f0f0f0f1f0f0f0f0'),
  'EBCDIC 1047 lines': Buffer.from(`${HEX[1047].join('15')}15`, 'hex'),
};

test.each(Object.entries(FORMS))('a screen space with %s', (_, content) => {
  expect(parseScreenSpace('A', decodeText(Buffer.from(content), 'A'), 'A').lines).toEqual(LINES);
});

test('a download with a lower-case name runs', async () => {
  const home = scratch({ 'screens/host.txt': records('037', 'f0f0f0f1f0f0f0f0') });
  const user = await logOn({ scenario: 'two-jobs-one-page', at: '10s', home });
  await user.enter('HOST');
  expect(user.text()).toMatch(/^> café \[1\] ¬=\n XLOK\n[\s\S]*WAITER/);
});

test('a number that happens to end in column 80 is kept', () => {
  const text = `${'> limit'.padEnd(72)}12345678\n XLOK\n THDA\n`;
  expect(decodeText(Buffer.from(text), 'A')).toBe(text);
});

test('EBCDIC that is not whole records is refused', () => {
  expect(() => decodeText(records('037').subarray(0, 100), 'A')).toThrow('A: this is EBCDIC, but its 100 bytes');
});

test('YAML takes sequence numbers and tabs, unless the width of a tab changes its meaning', () => {
  const read = (text) => new YamlFile('y', decodeText(Buffer.from(text), 'y')).data;
  const data = { jobs: [{ plan: 'A', at: 1 }] };
  expect(read(numbered(['jobs:', '  - plan: A', '    at: 1']).join('\n'))).toEqual(data);
  expect(read('jobs:\n\t- plan: A\n\t\tat: 1\n')).toEqual(data);
  expect(read('jobs:\n\t- plan: A\n\t  at: 1\n')).toEqual(data);
  expect(() => read('a:\n    b:\n\tc: 1\n')).toThrow('y:3: the meaning depends on how wide a tab is');
});
