import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { scratch, twinray } from '../support/cli.ts';
import { freePort, startRedis, startTwinray, startWorker } from '../support/farm.ts';
import { slide } from '../support/frames.ts';
import { filesOf, useFarm } from './support.ts';

const farm = useFarm(0);

async function failure(...args: string[]) {
  const { status, out, err } = await twinray(...args);
  expect(out + err).not.toContain('sesame');
  return `${status} ${err}`;
}

test('with no Redis, or a wrong password or database, both commands say so at once', async () => {
  const at = scratch({ 's.json': slide() });
  const { host } = new URL(farm.url);
  const closed = `127.0.0.1:${await freePort()}`;
  for (const command of [['worker'], ['render', at('s.json'), '-o', at('a.gif')]]) {
    const using = (url: string) => failure(...command, '--queue', url);
    expect(await using(`redis://:sesame@${closed}`)).toContain(
      `3 twinray: cannot reach Redis at redis://${closed}: nothing`,
    );
    expect(await using(`redis://:sesame@${host}`)).toMatch(/^2 twinray: --queue .*refused the user or the password/);
    expect(await using(`redis://${host}`)).toMatch(/^2 .*wants a password/);
    expect(await using(`${farm.url}/99`)).toMatch(/^2 .*DB index is out of range/);
  }
  expect(Object.keys(filesOf(at()))).toEqual(['s.json']);
});

test('with no worker, the user is told, and the run ends when --wait is over', async () => {
  const at = scratch({ 's.json': slide() });
  const { status, err } = await farm.render(at('s.json'), '-o', at('a.png'), '--wait', '1');
  expect(status).toBe(3);
  expect(err).toMatch(
    /^Waiting up to 1 s: no worker is connected. Start one with: twinray worker --queue redis:\/\/127/,
  );
  expect(err).toMatch(/twinray: gave up after 1 s: no worker/);
  expect(await farm.keys()).toEqual([]);
  expect(Object.keys(filesOf(at()))).toEqual(['s.json']);
});

test('a full Redis ends the run with its reason', async () => {
  const at = scratch({ 's.json': slide() });
  await farm.redis.config('SET', 'maxmemory', '1');
  onTestFinished(async () => void (await farm.redis.config('SET', 'maxmemory', '0')));
  const { status, err } = await farm.render(at('s.json'), '-o', at('a.png'));
  expect(`${status} ${err}`).toMatch(/^3 [\s\S]*refused: OOM/);
});

test('TLS works with a user and a database, and a certificate must be trusted', async () => {
  const at = scratch({ 's.json': slide() });
  const [key, certificate, port] = [at('key.pem'), at('certificate.pem'), await freePort()];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const tls = [
    '--tls-port',
    `${port}`,
    '--tls-cert-file',
    certificate,
    '--tls-key-file',
    key,
    '--tls-auth-clients',
    'no',
  ];
  const users = '--user default off --user ann on >sesame ~twinray:* +@all'.split(' ');
  const server = await startRedis(0, ...tls, ...users);
  onTestFinished(async () => void (await server.stop()));
  const url = `rediss://ann:sesame@127.0.0.1:${port}/3`;
  const render = ['render', at('s.json'), '-o', at('a.png'), '--queue'];
  expect(await failure(...render, url)).toMatch(/^3 .*self.signed certificate.*NODE_EXTRA_CA_CERTS/);
  expect(await failure(...render, url.replace('rediss', 'redis'))).toMatch(/^3 .*rediss:\/\/ for a server with TLS/);

  const env = { NODE_EXTRA_CA_CERTS: certificate };
  const submitter = startTwinray([...render, url], env);
  const secretless = url.replace(':sesame', '');
  const worker = await startWorker(secretless, ['--device', 'cpu'], { ...env, TWINRAY_QUEUE_PASSWORD: 'sesame' });
  onTestFinished(async () => void (await Promise.all([worker.stop(), submitter.stop()])));
  expect(await submitter.ended, submitter.err).toBe(0);
  expect(filesOf(at())).toHaveProperty(['a.png']);
  expect(worker.err + submitter.err + submitter.out).not.toContain('sesame');
});

test('without the optional packages a local render works, and --queue says what to install', async () => {
  const at = scratch({
    's.json': slide(),
    'hide.mjs': `export const resolve = (name, context, next) =>
      next(/^(bullmq|ioredis)$/.test(name) ? name + '-is-not-installed' : name, context);`,
    'register.mjs': `import { register } from 'node:module'; register('./hide.mjs', import.meta.url);`,
  });
  const render = (...flags: string[]) =>
    startTwinray(['render', at('s.json'), '-o', at('a.png'), '--device', 'cpu', ...flags], {}, [
      '--import',
      at('register.mjs'),
    ]);
  const [local, queued] = [render(), render('--queue', farm.url)];
  expect([await local.ended, await queued.ended]).toEqual([0, 2]);
  expect(queued.err).toMatch(/^twinray: --queue: .*npm install bullmq@6 ioredis@6$/m);
});
