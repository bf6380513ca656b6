import fc from 'fast-check';
import { expect, test } from 'vitest';
import { capabilitiesOf } from '../../src/tn3270/protocol/capabilities.ts';
import { CodePage } from '../../src/tn3270/protocol/code-page.ts';
import { parseInbound } from '../../src/tn3270/protocol/inbound.ts';
import { Negotiation } from '../../src/tn3270/protocol/negotiation.ts';
import { MAX_RECORD_BYTES, MAX_SUBNEGOTIATION_BYTES, TelnetParser } from '../../src/tn3270/protocol/telnet.ts';
import { typingIn } from '../../src/tn3270/typing.ts';

const RUNS = { seed: 3270, numRuns: 2000 };
const hex = (text) => [...Buffer.from(text.replaceAll(' ', ''), 'hex')];
const ascii = (text) => Buffer.from(text).toString('hex');

/** Pieces of real conversations, so that random bytes reach every state. */
const PIECES = [
  ...'ffef ffff fff0 fffa fffb28 fffc28 fffb18 fffb00 fffd00 fffb19 fffd19 fff3 7d4040 1140c1 08ad 88'.split(' '),
  ...[
    'fffa280307 02 fff0',
    '0017 8181 0100 0050 0018',
    '0011 81a6 0000 0b0100 0050 0018',
    '0014 8185 8200 0000 00000000',
  ],
  `fffa280207 ${ascii('IBM-3278-2-E')} fff0`,
  `fffa1800 ${ascii('IBM-3278-2')} fff0`,
].map(hex);
const anyBytes = fc
  .array(fc.oneof(fc.constantFrom(...PIECES), fc.array(fc.nat(255), { maxLength: 6 })), { maxLength: 60, size: 'max' })
  .map((pieces) => Buffer.from(pieces.flat()));

test('any bytes, split anywhere, give the same events, and nothing throws or grows', () => {
  const screen = capabilitiesOf('IBM-3278-2', undefined, '037');
  const cells = new Uint16Array(1920).map((_, at) => (at % 80 === 79 || at === 0 ? 0x8000 : 0x40));
  fc.assert(
    fc.property(anyBytes, fc.array(fc.nat(400)), (bytes, cuts) => {
      const parser = new TelnetParser();
      const ends = [...cuts.sort((a, b) => a - b), bytes.length + 400];
      const events = ends.flatMap((end, index) => parser.feed(bytes.subarray(ends[index - 1] ?? 0, end)));
      expect(events).toEqual(new TelnetParser().feed(bytes));
      expect(parser.heldBytes).toBeLessThanOrEqual(bytes.length);
      let sent = 0;
      const negotiation = new Negotiation((reply) => (sent += reply.length), 'IL000001');
      for (const { verb, option, subnegotiation } of events) {
        if (verb) negotiation.option(verb, option);
        if (subnegotiation) negotiation.subnegotiation(subnegotiation);
      }
      expect(sent).toBeLessThanOrEqual(2 * bytes.length + 40);
      for (const record of [bytes, ...events.flatMap((event) => event.record ?? [])]) {
        const input = parseInbound(record, cells.length);
        if (input.key) typingIn(input, { rows: [] }, { cells }, screen);
        const { rows, columns } = capabilitiesOf('IBM-DYNAMIC', record, '037');
        expect(rows >= 24 && columns >= 80 && rows * columns <= 16_384).toBe(true);
      }
    }),
    RUNS,
  );
});

test('the parser holds no more than its limits, however much comes', () => {
  fc.assert(
    fc.property(anyBytes, fc.nat(255), (start, filler) => {
      const parser = new TelnetParser();
      for (const chunk of [start, Buffer.alloc(3 * MAX_RECORD_BYTES, filler), start]) parser.feed(chunk);
      expect(parser.heldBytes).toBeLessThanOrEqual(MAX_RECORD_BYTES + MAX_SUBNEGOTIATION_BYTES);
    }),
    { ...RUNS, numRuns: 100 },
  );
});

test('TN3270E refuses a printer, grants a device name, and keeps BIND-IMAGE and RESPONSES', () => {
  const sent = [];
  const negotiation = new Negotiation((bytes) => sent.push(bytes.toString('hex')), 'IL000001');
  negotiation.option('will', 40);
  for (const request of [
    `0207${ascii('IBM-3287-1')}`,
    `0207${ascii('IBM-3278-2')}01${ascii('LU1')}`,
    '0307000204',
    '03040002',
  ])
    negotiation.subnegotiation(Buffer.from(`28${request}`, 'hex'));
  expect(sent).toEqual([
    'fffd28',
    'fffa280802fff0',
    'fffa2802060504fff0',
    `fffa280204${ascii('IBM-3278-2')}01${ascii('LU1')}fff0`,
    'fffa2803070002fff0',
    expect.stringMatching(/^030000000031.{46}03.*ffef$/),
  ]);
  expect(negotiation.agreement).toEqual({ terminalType: 'IBM-3278-2', hasHeaders: true });
});

test('the code pages differ in their brackets, and stand in for what they lack', () => {
  const encoded = (name, text) => [...text].map((char) => new CodePage(name, false).encode(char));
  expect(encoded('037', '[]^¬A')).toEqual(hex('ba bb b0 5f c1'));
  expect(encoded('1047', '[]^¬A')).toEqual(hex('ad bd 5f b0 c1'));
  expect(encoded('037', 'ě─│┌漢')).toEqual(hex('85 60 4f 4e 6f'));
});
