const sources = require('node:fs').readdirSync(`${__dirname}/src/sources`);

/** Imports run one way. Each folder may import itself and the folders listed for it. */
const shared = ['base', 'model', 'files'];
const mayImport = {
  base: [],
  model: ['base'],
  files: ['base', 'model'],
  classic: shared,
  link: shared,
  engine: shared,
  ...Object.fromEntries(sources.map((source) => [`sources/${source}`, shared])),
  commands: [...shared, 'classic'],
  terminal: ['base', 'files', 'classic'],
  tn3270: ['base', 'files', 'classic'],
  app: [...shared, 'classic', 'commands', 'engine', 'link', 'sources', 'terminal', 'tn3270'],
};

module.exports = {
  forbidden: [
    ...Object.entries(mayImport).map(([folder, allowed]) => ({
      name: `${folder.replace('/', '-')}-imports`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
    })),
    {
      name: 'commands-see-a-context',
      severity: 'error',
      from: { path: '^src/commands/' },
      to: { path: '^src/classic/runtime/session.ts' },
    },
    {
      name: 'control-is-for-session-commands',
      severity: 'error',
      from: { path: '^src/commands/', pathNot: '^src/commands/(session/|workspaces/|analysis/exceptions/|index.ts)' },
      to: { path: '^src/classic/runtime/control.ts' },
    },
    {
      name: 'no-type-cycles',
      severity: 'error',
      from: { path: '^src/(classic|cli|app|engine)/' },
      to: { circular: true },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
