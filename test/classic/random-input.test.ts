import fc from 'fast-check';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/classic/display/cells.ts';
import { ACTION_HELP } from '../../src/classic/input/key-actions.ts';
import { features } from '../../src/commands/index.ts';
import { start } from './support.ts';

/** Set to explore further: INFOLINE_FUZZ=seed:runs. */
const [seed, numRuns] = (process.env.INFOLINE_FUZZ ?? '4:25').split(':').map(Number);

const KEY_ACTIONS = [...Object.keys(ACTION_HELP), ...Array.from({ length: 24 }, (_, index) => `pf${index + 1}`)];
const screens = {
  PING: ['.VAR SET &A &A.', '.FGO PONG'],
  PONG: ['XLOK', '2.SGO PING'],
  '@ZOMXLOK': ['PLAN &ZOOM', '.D'],
};
const commands = features.flatMap((feature) => feature.commands);
const namesOf = (some) => some.map(({ name }) => name).filter((name) => !/STOP/.test(name));
const name = fc.oneof(
  fc.constantFrom(...namesOf(commands)),
  fc.constantFrom(...namesOf(commands.filter(({ group }) => ['OM', 'SS', 'HP'].includes(group.code)))),
);
const WORDS = `ON OFF HOLD OUT PUSH POP SET LIST SAVE DELETE COMMENT AB /I PING PONG PING,I ZMENU T.A P.A.C WAITER REPORT &A &ZOOM
  && &A=1 USER NE * ? 0 1 2 99 999 -1 1e9 MAX CSR LOG=ON INTERVAL=0 FGOLIMIT=3 LNCT=10 PLAN=* = , ' " .. __proto__ constructor 漢字`;
const junk = fc.string({ unit: 'binary', maxLength: 10 });
const word = fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...WORDS.split(/\s+/)) }, junk);
const label = fc.constantFrom('', '', '', ' ', ...'?/;>+:HCR2<#-');
const line = fc
  .tuple(label, name, fc.constantFrom(' ', ' ', ''), fc.array(word, { maxLength: 3 }))
  .map(([first, command, gap, words]) => `${first}${command}${gap}${words.join(' ')}`);
const place = fc.record({ row: fc.nat(23), column: fc.oneof(fc.nat(1), fc.nat(79)) });
const step = fc.oneof(
  fc.record({ key: fc.constantFrom(...KEY_ACTIONS) }),
  fc.record({ place, key: fc.constantFrom('pf1', 'pf10', 'pf11', 'pf20', 'enter', 'delete', 'eraseEof') }),
  fc.record({ place, text: fc.oneof(line, word, fc.constantFrom('.I', '.D 3', '.DD')) }),
  { weight: 3, arbitrary: fc.record({ place, text: line, key: fc.constant('enter') }) },
  fc.record({ place: fc.constant({ row: 0, column: 1 }), text: fc.oneof(line, word), key: fc.constant('enter') }),
  fc.record({ size: fc.constantFrom([80, 24], [132, 43]) }),
  fc.record({ update: fc.constant(true) }),
);

test(
  'random keys and lines never make the interpreter throw, hang or draw a broken frame',
  async () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 60 }), async (steps) => {
      const user = await start({ screens });
      for (const { place, text, key, size, update } of steps) {
        if (place) user.station.editor.moveTo(place);
        if (text) user.type(text);
        if (size) user.station.resize(...size);
        await (update ? user.wait(1) : user.press(...(key ? [key] : [])));
        expect(user.session.internalErrors.last).toBe('');
        const { rows } = user.station.frame();
        expect(rows.map(({ cells }) => widthOf(cells.join('')))).toEqual(
          Array(user.session.rows).fill(user.session.columns),
        );
        expect(user.screen()).not.toMatch(/[^\P{Cc}\n]/u);
      }
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  },
  numRuns * 4000,
);
