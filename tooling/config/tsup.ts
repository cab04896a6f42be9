import type { Options } from 'tsup';

/** The build of a published library: ESM, CommonJS and declarations. */
export function libraryBuild(overrides: Options = {}, compilerOptions: object = {}): Options {
  return {
    entry: ['src/index.ts'],
    format: ['esm', 'cjs'],
    target: 'es2022',
    platform: 'neutral',
    // `npm run typecheck` checks the types, and the build need not do so again.
    dts: { compilerOptions: { noCheck: true, ...compilerOptions } },
    tsconfig: '../../tooling/config/tsconfig.build.json',
    clean: true,
    ...overrides,
  };
}
