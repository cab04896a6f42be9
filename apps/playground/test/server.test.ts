import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { serveFolder } from '../scripts/server.mjs';

const script = fileURLToPath(new URL('../scripts/serve.mjs', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'fracsolve-server-'));
mkdirSync(join(root, 'site', 'manual'), { recursive: true });
writeFileSync(join(root, 'site', 'manual', 'index.html'), 'manual');
writeFileSync(join(root, 'site', 'manual', 'a problem.yaml'), 'model: ode');
symlinkSync(root, join(root, 'site', 'up'), 'junction');
writeFileSync(join(root, 'site', 'index.html'), 'inside');
writeFileSync(join(root, 'outside.txt'), 'outside');
symlinkSync(join(root, 'outside.txt'), join(root, 'site', 'link.txt'));
const { server, address } = await serveFolder(join(root, 'site'), 0);
afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

/** Unlike fetch, this sends the path as it is written. */
const ask = (path: string, method = 'GET') =>
  new Promise<IncomingMessage>((resolve, reject) => {
    request(address, { path, method, agent: false }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end();
  });

it('serves the page on loopback, under a policy that allows no other host and no inline code', async () => {
  expect(server.address().address).toBe('127.0.0.1');
  const { statusCode, headers } = await ask('/?any=thing');
  expect([statusCode, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8']);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'/);
  expect(headers['content-security-policy']).not.toMatch(/'unsafe-|https?:|\*/);
});

it.each([
  '/../outside.txt',
  '/%2e%2e/outside.txt',
  '/..%2foutside.txt',
  '/link.txt',
  '/%',
  '//',
  '/up/outside.txt',
  '/manual/../../outside.txt',
  '/index.html/',
])('finds nothing at %s', async (path) => expect((await ask(path)).statusCode).toBe(404));

it('serves the manual from its folder, under its own policy', async () => {
  const { statusCode, headers } = await ask('/manual/');
  expect([statusCode, headers['content-security-policy']]).toEqual([200, "frame-ancestors 'none'"]);
  expect((await ask('/manual')).headers.location).toBe('./manual/');
  expect((await ask('/manual/a%20problem.yaml')).headers['content-type']).toMatch(/^text\/plain/);
});

it.each([
  ['playground', [], ''],
  ['manual', ['--manual'], 'manual/'],
])('prints the address of the %s, and serves both from there', async (name, flags, path) => {
  const child = spawn(process.execPath, [script, ...flags, '--port', '0']);
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, 'data');
  const [, printed] = new RegExp(`^The ${name} is at (http://127.0.0.1:\\d+/${path}) `).exec(line)!;
  const text = async (path: string) => (await fetch(new URL(path, printed))).text();
  expect(await text('/')).toContain('<title>fracsolve playground');
  expect(await text('/manual/')).toContain('<title>The fracsolve manual');
});

it('refuses to be written to', async () => expect((await ask('/', 'PUT')).statusCode).toBe(405));

it('explains a port that is taken or is no number', () => {
  const run = (port: string) =>
    spawnSync(process.execPath, [script, '--port', port], { encoding: 'utf8', timeout: 100_000 });
  expect(run(new URL(address).port)).toMatchObject({ status: 2, stderr: expect.stringContaining('is in use') });
  expect(run('eighty')).toMatchObject({ status: 2, stderr: expect.stringContaining('whole number') });
});
