import { expect, test } from 'vitest';
import { heldLocks, lockWaits, sessions } from '../../../src/model/common/sessions.ts';
import { lockConflicts, ownedLocks } from '../../../src/model/db2/locks.ts';
import { threads } from '../../../src/model/db2/threads.ts';
import { computed, text } from '../../../src/model/field.ts';
import { storedTable } from '../../../src/model/stored-ids.ts';
import { extendTable, provide, withDerived } from '../../../src/model/table.ts';
import { logOn } from '../../support/user.ts';

test.each([
  [sessions, threads],
  [lockWaits, lockConflicts],
  [heldLocks, ownedLocks],
])("Db2's table has every neutral field, under its stored id and with its type: %#", (neutral, db2) => {
  expect(db2.name).toBe(neutral.name);
  for (const [id, { type }] of Object.entries(storedTable(neutral).fields)) expect(db2.fields[id]?.type, id).toBe(type);
});

test('a source gives neutral rows, and the engine gets the released ids', () => {
  const shout = computed(text('Shout', 'The user in capitals.'), ({ user }) => user.toUpperCase());
  const { table, rows } = provide(extendTable(sessions, { shout }), () => [{ id: '1', user: 'ann', query: 'select' }]);
  expect(withDerived(table, rows())).toEqual([{ id: '1', authid: 'ann', sql: 'select', shout: 'ANN' }]);
  expect(provide(lockWaits, () => []).table.key).toEqual(['lock', 'thread', 'stat']);
});

test("an IMS session gets Db2's thread and lock panels for the attached Db2", async () => {
  const user = await logOn({ scenario: 'ims-behind-db2-lock', at: '10s', system: 'IMS1' });
  expect(user.session.system.kind).toBe('ims');
  for (const name of ['THDA', 'THFL', 'XLOK', 'LTRE']) {
    const declaredFor = (kind) => user.session.registry.find(name, kind).system;
    expect(['ims', 'db2', 'postgres', 'other'].map(declaredFor)).toEqual(['db2', 'db2', 'postgres', undefined]);
  }
  await user.run(' THDA');
  expect(user.screen()).toContain('Planname');
});
