import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { allPages } from '../../docs/src/pages.js';
import { root } from '../src/workspace.js';

// Running an example strips its types unread. A user's compiler reads them, against the declarations that we ship.
test('the programs of the manual compile under strict TypeScript', () => {
  const programs = new Map<string, string>();
  for (const { path, blocks } of allPages().filter((page) => /^docs\/(?!api\/)/.test(page.path)))
    for (const { language, code, line, excuse } of blocks)
      if (language === 'ts' && !excuse) programs.set(join(root, `${path}-${line}.ts`), code);
  expect(programs.size).toBeGreaterThan(0);

  const options: ts.CompilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    baseUrl: join(root, 'packages'),
    paths: {
      fracsolve: ['fracsolve/dist/index.d.ts'],
      '@fracsolve/core/testing': ['core/dist/testing.d.ts'],
      '@fracsolve/plot/svg': ['plot/dist/svg.d.ts'],
      '@fracsolve/*': ['*/dist/index.d.ts'],
    },
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => programs.get(join(path)) ?? ts.sys.readFile(path);
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([...programs.keys()], options, host));
  expect(ts.formatDiagnostics(diagnostics, host)).toBe('');
});
