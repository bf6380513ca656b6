/**
 * Loads pg. Before Node 21 there is no `navigator`, and pg then makes a `Response` to find out whether it runs on
 * Cloudflare, which loads all of `fetch` and takes as long again as pg itself.
 */
export async function loadDriver(): Promise<void> {
  if ('navigator' in globalThis) return;
  Reflect.set(globalThis, 'navigator', { userAgent: 'Node.js' });
  try {
    await import('pg');
  } finally {
    Reflect.deleteProperty(globalThis, 'navigator');
  }
}
