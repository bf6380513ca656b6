import { hidePasswords } from '../../model/sql/passwords.ts';

const MEMORY = { TB: 2 ** 40, GB: 2 ** 30, MB: 2 ** 20, kB: 2 ** 10, B: 1 };
const MICROSECONDS = { d: 864e8, h: 36e8, min: 6e7, s: 1e6, ms: 1e3, us: 1 };

/** A value of pg_settings in bytes or microseconds, with the units that it can be written in. */
function measured(setting: string, unit: string): { amount: number; units: Record<string, number> } | undefined {
  const [, factor = '', name = ''] = /^(\d*)(\D+)$/.exec(unit) ?? [];
  const units: Record<string, number> = name in MEMORY ? MEMORY : MICROSECONDS;
  const size = units[name];
  return size === undefined ? undefined : { amount: Number(setting) * Number(factor || 1) * size, units };
}

/** As SHOW writes it: in the largest unit that leaves a whole number. */
export function withUnit(setting: string, unit: string | null): string {
  const { amount = 0, units = {} } = measured(setting, unit ?? '') ?? {};
  const [name, size] = Object.entries(units).find(([, size]) => amount > 0 && amount % size === 0) ?? [];
  return size ? `${amount / size}${name}` : setting;
}

/** In bytes or seconds. A negative value, which means "off" or "automatic", is left as it is. */
export function numberOf(setting: string, unit: string | null): number {
  const { amount = 0, units } = measured(setting, unit ?? '') ?? {};
  return amount > 0 ? amount / (units === MEMORY ? 1 : 1e6) : Number(setting);
}

const SECRET_NAME = /pass(?:word|wd|phrase)|pwd|secret|token|credential|(?:^|[._])(?:api_?)?key(?:_id)?$/i;
const HARMLESS_NAMES = ['password_encryption'];

/** `hidePasswords` reads SQL, in which a connection string or a URL is the content of a string. */
function withoutPasswords(value: string): string {
  const literal = `'${value.replaceAll("'", "''")}'`;
  const hidden = hidePasswords(literal);
  return hidden === literal ? value : hidden.replace(/^'|'$/g, '').replaceAll("''", "'");
}

/** Masks the value of a text setting. A shell command can carry a secret in any argument, so only its program is kept. */
export function withoutSecrets(name: string, value: string): string {
  if (value === '' || HARMLESS_NAMES.includes(name)) return value;
  if (SECRET_NAME.test(name)) return '***';
  if (!name.endsWith('_command')) return withoutPasswords(value);
  const [first = '', ...rest] = value.trim().split(/\s+/);
  if (!/^[\w./()-]+$/.test(first)) return '***';
  return rest.length > 0 ? `${first} ***` : first;
}
