// Installs and builds whatever is missing or stale, with nothing but Node and npm at hand.
// It is silent when all is up to date, and never writes to standard output, which belongs to the command that follows.
// Its argument names one of the TARGETS, and is `all` by default.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const NOT_SOURCE = /^(node_modules|dist|test|\.turbo|.*\.generated\.ts)$/;

const projectsIn = (group) =>
  readdirSync(join(root, group))
    .map((name) => `${group}/${name}`)
    .filter((folder) => existsSync(join(root, folder, 'package.json')));
const published = [...projectsIn('packages'), 'apps/cli'];
const only = (folders) => folders.map((folder) => `--filter=./${folder}`).join(' ');

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const INSTALL = `npx -y ${packageManager} install --frozen-lockfile --prod=false --config.confirm-modules-purge=false --loglevel=error`;
const BUILD = 'turbo run build --output-logs=errors-only';

/** A command, the folders that it reads, and what it makes. */
const install = (command) => ({ command, makes: ['node_modules/.modules.yaml', 'apps/cli/node_modules'] });
const installPublished = install(`${INSTALL} ${only(['', ...published])}`);
const build = (command, made, reads) => ({ command, reads, makes: made.map((folder) => `${folder}/dist`) });
const everything = [...projectsIn('packages'), ...projectsIn('apps')];
/** What the site of the manual shows, beside the READMEs of the packages. */
const PAGES = ['docs', 'examples', 'README.md', 'CONTRIBUTING.md', 'tooling/docs/README.md'];

/** Each target does all that those before it do. The command line is bundled from source, so no package is built for it. */
const TARGETS = {
  cli: { installed: installPublished, built: build(`${BUILD} --only ${only(['apps/cli'])}`, ['apps/cli'], published) },
  packages: { installed: installPublished, built: build(`${BUILD} ${only(published)}`, published, published) },
  all: { installed: install(INSTALL), built: build(BUILD, everything, [...everything, ...PAGES]) },
};

function run(command) {
  const PATH = [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  // INIT_CWD tells the prepare script that the install is this checkout's own.
  const env = { ...process.env, PATH, INIT_CWD: root, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  // On Windows, npx and turbo are batch files, which only a shell can start.
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`Setup failed at: ${command}`);
  process.exit(1);
}

function filesUnder(path) {
  const entry = statSync(join(root, path), { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry ? [path] : [];
  const names = readdirSync(join(root, path)).filter((name) => !NOT_SOURCE.test(name));
  return names.flatMap((name) => filesUnder(join(path, name)));
}

function digestOf({ reads }) {
  const settings = ['tsconfig.base.json', 'tsconfig.json', 'turbo.json', ...filesUnder('tooling/config')];
  const files = ['pnpm-lock.yaml', ...(reads ? [...settings, ...reads.flatMap(filesUnder)] : [])];
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

/** Runs a stage of the first target, unless it or a wider one ran last, for the files as they are now, and left what it made. */
function refresh(stage, targets, message) {
  const steps = targets.map((target) => target[stage]);
  const stamp = join(root, 'node_modules', `.fracsolve-${stage}`);
  const [lastCommand, lastDigest] = existsSync(stamp) ? readFileSync(stamp, 'utf8').split('\n') : [];
  const last = steps.find(({ command }) => command === lastCommand);
  const isMade = steps[0].makes.every((product) => existsSync(join(root, product)));
  if (isMade && last && digestOf(last) === lastDigest) return;
  console.error(message);
  const digest = digestOf(steps[0]);
  rmSync(stamp, { force: true });
  run(steps[0].command);
  writeFileSync(stamp, `${steps[0].command}\n${digest}`);
}

const names = Object.keys(TARGETS);
const [asked = 'all'] = process.argv.slice(2);
if (!names.includes(asked)) {
  console.error(`There is no target named ${asked}. Choose from ${names.join(', ')}.`);
  process.exit(2);
}
const targets = Object.values(TARGETS).slice(names.indexOf(asked));
refresh('installed', targets, 'Installing dependencies…');
refresh('built', targets, 'Building…');
