// This folder is CommonJS, which Node starts faster than an ES module.
const { existsSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const DIST = join(__dirname, '..', 'dist');
const BUNDLE = join(DIST, 'main.cjs');
const CODE_CACHE = join(DIST, 'main.cache');

/**
 * The first line of the cache, which names the Node that made it. V8 checks only its own version and flags, so it accepts
 * the code of another release of Node with the same V8, and then crashes. The size of the program tells apart two
 * builds of one release, such as a distribution's and the official one.
 */
function cacheKey() {
  const size = statSync(process.execPath, { throwIfNoEntry: false })?.size;
  return Buffer.from(`${process.version} ${process.platform} ${process.arch} ${size}\n`);
}

/** The compiled code, if this very Node made it. */
function readCodeCache() {
  if (!existsSync(CODE_CACHE)) return undefined;
  const [key, cache] = [cacheKey(), readFileSync(CODE_CACHE)];
  return key.equals(cache.subarray(0, key.length)) ? cache.subarray(key.length) : undefined;
}

/**
 * Runs the bundle with V8's compiled code for it, which the build saves after a first solve. Any other Node compiles the
 * bundle as usual.
 */
exports.loadBundle = function loadBundle() {
  if (!existsSync(BUNDLE)) {
    console.error('error: fracsolve has not been built. Run npm run build.');
    process.exit(2);
  }
  const script = new Script(`(function (module, require, __dirname) {${readFileSync(BUNDLE, 'utf8')}\n})`, {
    filename: BUNDLE,
    cachedData: readCodeCache(),
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, (name) => require(name.startsWith('.') ? join(DIST, name) : name), DIST);
  return {
    main: bundle.exports.main,
    usesCodeCache: script.cachedDataRejected === false,
    saveCodeCache: () => writeFileSync(CODE_CACHE, Buffer.concat([cacheKey(), script.createCachedData()])),
  };
};
