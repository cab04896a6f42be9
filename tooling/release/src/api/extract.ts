import { join, relative } from 'node:path';
import ts from 'typescript';
import { entryPoints, root, type Project } from '../workspace.js';
import { loadDeclarations } from './declarations.js';

export interface ApiItem {
  readonly name: string;
  readonly group: 'Functions' | 'Classes' | 'Constants' | 'Types' | 'Types that are used but not exported';
  readonly comment: string;
  /** The declaration, with the comments of its members. */
  readonly code: string;
  /** The declaration with no comments. */
  readonly bare: string;
  /** It stays in the snapshot, and the reference leaves it out. */
  readonly deprecated: boolean;
}

export interface ApiModule {
  readonly specifier: string;
  readonly items: readonly ApiItem[];
  /** The packages that it exports whole. */
  readonly reexports: readonly string[];
}

export interface PackageApi {
  readonly project: Project;
  readonly modules: readonly ApiModule[];
  /** What it adds to the interfaces of other packages. */
  readonly augmentations: readonly string[];
}

const [withComments, withoutComments] = [false, true].map((removeComments) => ts.createPrinter({ removeComments }));

function print(node: ts.Node, printer: ts.Printer): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^\/\*\*[\s\S]*?\*\/\s*/, '')
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ *(\/\*\*((?!\*\/)[\s\S])*\*\/\s*)?(#private|private (?!constructor).*);\n/gm, '')
    .replace(/import\("[^"]+"\)\./g, '');
}

function commentOf(node: ts.Node): string {
  const comment = /\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\s*$/.exec(node.getFullText().slice(0, node.getLeadingTriviaWidth()));
  return (comment?.[1] ?? '').replace(/^ *\* ?/gm, '').trim();
}

/** The statements that declare a symbol in its own file: several for overloads, and none from augmentations. */
function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent));
}

function groupOf({ flags }: ts.Symbol): ApiItem['group'] {
  if (flags & ts.SymbolFlags.Function) return 'Functions';
  if (flags & ts.SymbolFlags.Class) return 'Classes';
  return flags & ts.SymbolFlags.Variable ? 'Constants' : 'Types';
}

/** For a constant that is only another name for a function, that function. Otherwise the symbol itself. */
function originalOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const target = symbol.flags & ts.SymbolFlags.Variable ? checker.getTypeOfSymbol(symbol).getSymbol() : undefined;
  return target?.valueDeclaration && ts.isFunctionDeclaration(target.valueDeclaration) ? target : symbol;
}

function describe(checker: ts.TypeChecker, name: string, symbol: ts.Symbol, group?: ApiItem['group']): ApiItem {
  const original = originalOf(checker, symbol);
  const [code, bare] = [withComments, withoutComments].map((printer) =>
    statementsOf(original)
      .map((node) => print(node, printer))
      .join('\n'),
  );
  const comment = [...new Set(statementsOf(symbol).map(commentOf))].join('\n\n').trim();
  return { name, group: group ?? groupOf(original), comment, code, bare, deprecated: comment.includes('@deprecated') };
}

function isIn({ folder }: Project, node: ts.Node): boolean {
  return !relative(join(root, folder, 'src'), node.getSourceFile().fileName).startsWith('..');
}

/** An `/internal` subpath serves our own packages, and is no part of the API. */
function publicEntries(project: Project): ReturnType<typeof entryPoints> {
  return entryPoints(project).filter(({ specifier }) => !specifier.endsWith('/internal'));
}

/** The public API of each package, from its declarations. */
export function extractApi(packages: readonly Project[]): PackageApi[] {
  const { checker, files, fileOf } = loadDeclarations(packages.flatMap(publicEntries).map(({ source }) => source));
  const resolve = (symbol: ts.Symbol): ts.Symbol =>
    checker.getMergedSymbol(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  /** A namespace, such as `schema`, stands for its members. */
  function exportsOf(module: ts.Symbol, prefix = ''): [string, ts.Symbol][] {
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const [name, symbol] = [prefix + exported.name, resolve(exported)];
      return symbol.flags & ts.SymbolFlags.ValueModule ? exportsOf(symbol, `${name}.`) : [[name, symbol]];
    });
  }

  /** Adds the package's own declarations that a node mentions. A change to one of them changes the API too. */
  function collectMentions(project: Project, node: ts.Node, found: Set<ts.Symbol>): void {
    const mention = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const symbol = mention && resolve(mention);
    if (symbol && statementsOf(symbol).some((each) => isIn(project, each))) found.add(symbol);
    node.forEachChild((child) => collectMentions(project, child, found));
  }

  return packages.map((project) => {
    const augmenting = files
      .filter((file) => isIn(project, file))
      .flatMap(({ statements }) =>
        statements.filter((node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)),
      );
    const entries = publicEntries(project).map(({ specifier, source }) => {
      const file = fileOf(source);
      const all = exportsOf(checker.getSymbolAtLocation(file) as ts.Symbol);
      const whole = file.statements.filter(ts.isExportDeclaration).filter(({ exportClause }) => !exportClause);
      const reexports = whole
        .map((node) => (node.moduleSpecifier as ts.StringLiteral).text)
        .filter((from) => from[0] !== '.');
      const borrowed = whole
        .filter((node) => reexports.includes((node.moduleSpecifier as ts.StringLiteral).text))
        .flatMap((node) => exportsOf(checker.getSymbolAtLocation(node.moduleSpecifier as ts.Node) as ts.Symbol));
      return { specifier, reexports, own: all.filter(([, symbol]) => !borrowed.some(([, other]) => other === symbol)) };
    });
    const exported = entries.flatMap(({ own }) => own.map(([, symbol]) => symbol));
    const listed = new Set([...exported, ...exported.map((symbol) => originalOf(checker, symbol))]);
    const modules = entries.map(({ specifier, reexports, own }, index) => {
      const mentioned = new Set(own.map(([, symbol]) => symbol));
      if (index === 0) for (const node of augmenting) collectMentions(project, node, mentioned);
      for (const symbol of mentioned)
        for (const node of statementsOf(originalOf(checker, symbol))) collectMentions(project, node, mentioned);
      const hidden = [...mentioned].filter((symbol) => !listed.has(symbol));
      for (const symbol of hidden) listed.add(symbol);
      const items = [
        ...own.map(([name, symbol]) => describe(checker, name, symbol)),
        ...hidden.map((symbol) => describe(checker, symbol.name, symbol, 'Types that are used but not exported')),
      ];
      return { specifier, reexports, items: items.sort((a, b) => a.name.localeCompare(b.name, 'en')) };
    });
    return { project, modules, augmentations: augmenting.map((node) => print(node, withoutComments)).sort() };
  });
}
