import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { CONTENT_SECURITY_POLICY } from './policy.mjs';

/** Any other file, such as a problem or a table that the manual links to, is shown as text. */
const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};
const TEXT = 'text/plain; charset=utf-8';

const NOT_FOUND = { status: 404, body: 'There is no such file.\n' };

/** Each part of an address only picks from a folder's own entries, so neither a path nor a symbolic link leads out. */
async function find(folder, [name, ...rest]) {
  const entries = await readdir(folder, { withFileTypes: true });
  const entry = entries.find((each) => encodeURI(each.name) === name);
  if (entry?.isFile() && rest.length === 0) {
    return { status: 200, type: TYPES[extname(name)], body: await readFile(join(folder, entry.name)) };
  }
  if (!entry?.isDirectory()) return NOT_FOUND;
  // The links of a folder's page are relative, so its address has to end in a slash.
  return rest.length === 0
    ? { status: 302, headers: { Location: `./${name}/` } }
    : find(join(folder, entry.name), rest);
}

async function answer(folder, { method, url }) {
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, body: 'This server only hands out files.\n' };
  const [path] = url.split('?');
  return find(folder, path.replace(/\/$/, '/index.html').split('/').slice(1));
}

/** The manual's pages state a policy of their own, which the playground's would narrow. */
function policyFor({ url }) {
  return [...(url.startsWith('/manual/') ? [] : [CONTENT_SECURITY_POLICY]), "frame-ancestors 'none'"].join('; ');
}

/** Serves the files of a folder to this machine alone. Port 0 takes any free port. */
export async function serveFolder(folder, port) {
  const server = createServer(async (request, response) => {
    const unreadable = () => ({ status: 503, body: 'The page is not built. Run: npm run build\n' });
    const { status, type = TEXT, headers, body } = await answer(folder, request).catch(unreadable);
    response.writeHead(status, {
      Allow: 'GET, HEAD',
      'Cache-Control': 'no-cache',
      'Content-Security-Policy': policyFor(request),
      'Content-Type': type,
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { server, address: `http://127.0.0.1:${server.address().port}/` };
}
