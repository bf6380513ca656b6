// Generates valid statements with secrets in them, and reads all that a recording stores.
import fc from 'fast-check';
import Libsql from 'libsql';
import { expand } from '../../src/files/compression.ts';

/** Every planted secret has one of these at both of its ends. */
export const LITERAL = /zqlit|9182736/;
export const PASSWORD = /zqpw/;

const doubled = (value) => value.replaceAll("'", "''");
const escaped = (value) => value.replace(/['\\]/g, '\\$&');

function dollarQuoted(value, tag) {
  const delimiter = `$${tag}$`;
  const fits = (value + delimiter).indexOf(delimiter) === value.length;
  return fits ? delimiter + value + delimiter : dollarQuoted(value, `${tag}q`);
}

const lineBreak = fc.constantFrom('\n', '\r\n', '\r');
const awkward = fc
  .array(fc.constantFrom("'", '"', '\\', '$$', '$a$', '--', '/*', '*/', ' ', '\n', ';', 'é', 'x', '='), {
    maxLength: 3,
  })
  .map((parts) => parts.join(''));

/** A function that writes a value as a string, for a session with standard_conforming_strings on or off. */
function quoting(standard) {
  const plain = (value) => (standard ? doubled(value) : escaped(value));
  const continued = (prefix, write) =>
    fc.tuple(fc.nat(), fc.constantFrom('\n', '\r\n  ', " -- it's\n")).map(([at, gap]) => (value) => {
      const split = at % (value.length + 1);
      return `${prefix}'${write(value.slice(0, split))}'${gap}'${write(value.slice(split))}'`;
    });
  return fc.oneof(
    fc.constantFrom(
      (value) => `'${plain(value)}'`,
      (value) => `E'${escaped(value).replaceAll('\n', '\\n')}'`,
      (value) => `e'${doubled(value.replaceAll('\\', '\\\\'))}'`,
      (value) => `E'${escaped(value).replaceAll('=', '\\x3d').replaceAll(' ', '\\040')}'`,
      ...(standard ? [(value) => `U&'${doubled(value.replaceAll('\\', '\\\\')).replaceAll('=', '\\003d')}'`] : []),
    ),
    fc.constantFrom('', 'a', 'é_1').map((tag) => (value) => dollarQuoted(value, tag)),
    continued('', plain),
    continued('E', escaped),
  );
}

function gapWith(word) {
  return fc.oneof(
    fc.constantFrom(' ', '\t', ` /* ${word} */ `, `/* it's /* ${word} */ "${word} */`),
    lineBreak,
    lineBreak.map((end) => ` -- name: it's ${word} $$ /*${end}`),
  );
}

const inSession = (make) => fc.boolean().chain((standard) => make(standard).map((sql) => ({ sql, standard })));

export const withLiterals = inSession((standard) => {
  const literal = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(quoting(standard), awkward, awkward).map(([quote, a, b]) => quote(`${a}zqlit${b}zqlit`)),
    },
    fc.constantFrom("N'zqlit'", "X'9182736'", '9182736', '.9182736', '1.5e-3+9182736', '1#9182736', '@9182736'),
  );
  const gap = gapWith('zqlit');
  const column = fc.tuple(literal, gap, fc.constantFrom('', 'as "it\'s"', 'as "a""--"', 'as a$b$', 'as é$$'));
  return fc
    .tuple(gap, gap, fc.array(column, { minLength: 1, maxLength: 3 }))
    .map(([first, second, columns]) => `${first}select${second}${columns.map((each) => each.join('')).join(',')}`);
});

/** These need a role `clerk` and a foreign server `remote`. */
export const withPasswords = inSession((standard) => {
  const quote = quoting(standard);
  const gap = gapWith('note');
  const password = awkward.map((middle) => `zqpw${middle}zqpw`);
  const conninfo = fc.oneof(
    fc.tuple(password, fc.constantFrom('=', ' = ', '=\n'), fc.boolean()).map(([value, equals, quoted]) => {
      const written = quoted ? `'${escaped(value)}'` : value.replace(/['\\\s]/g, '\\$&');
      return `dbname=x password${equals}${written} user=y`;
    }),
    password.map((value) => `postgresql://u:${encodeURIComponent(value)}@/x`),
    password.map((value) => `postgres:///x?password=${encodeURIComponent(value)}&user=y`),
  );
  const direct = fc.oneof(
    fc.tuple(gap, gap, quote, password).map(([a, b, q, value]) => `alter role clerk${a}PASSWORD${b}${q(value)}`),
    fc
      .tuple(gap, quote, password)
      .map(([a, q, value]) => `create user mapping for clerk server remote options (password${a}${q(value)})`),
    fc.tuple(quote, conninfo).map(([q, value]) => `select ${q(value)}`),
    fc
      .tuple(quote, conninfo)
      .map(([q, value]) => `create subscription s connection ${q(value)} publication p with (connect = false)`),
    fc.constantFrom(
      "select 1 -- don't: alter role clerk password 'zqpw'\n",
      '/* a /* password=zqpw */ b */ select 1',
      "select format('alter role %I password %L', 'clerk', 'zqpw')",
      "select 'alter role clerk password ' || quote_literal('zqpw')",
    ),
  );
  const inBlock = (statement) =>
    fc.tuple(statement, quote, quote).map(([sql, inner, outer]) => `do ${outer(`begin execute ${inner(sql)}; end`)}`);
  return fc.oneof(direct, inBlock(direct), inBlock(inBlock(direct)));
});

/** The text, with the tables that history has packed in it unpacked. */
function unpacked(text) {
  const packed = [...text.matchAll(/\w+ \d+ \d+ \d+ \d+ ([\w+/]{16,}=*)/g)];
  return [text, ...packed.map(([, base64]) => expand(Buffer.from(base64, 'base64')))].join('\n');
}

/** Every value of every table of a recording's file, decompressed. */
export function storedText(file) {
  const database = new Libsql(file);
  const tables = database.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").all();
  const values = tables.flatMap(({ name }) => database.prepare(`SELECT * FROM ${name}`).raw().all().flat());
  database.close();
  return unpacked(
    values.map((value) => (value && typeof value === 'object' ? expand(Buffer.from(value)) : value)).join('\n'),
  );
}
