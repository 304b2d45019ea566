import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { KEYS } from '../../src/cli/queue/protocol.ts';
import { scratch } from '../support/cli.ts';
import { type Started, until } from '../support/farm.ts';
import { slide } from '../support/frames.ts';
import { filesOf, renderHere, useFarm } from './support.ts';

const farm = useFarm(1, '--lease', '2');
const FRAMES = ['--device', 'cpu', '--frames', '0-39', '--fps', '40'];

let localFrames: object | undefined;

async function sequence() {
  const at = scratch({ 's.json': slide() });
  localFrames ??= await renderHere(at('s.json'), '-o', at('local/%d.png'), ...FRAMES).then(() => filesOf(at('local')));
  const expectWhole = () => expect(filesOf(at('queue'))).toEqual(localFrames);
  return { at, args: [at('s.json'), '-o', at('queue/%d.png'), ...FRAMES], expectWhole };
}

/** Freezes the only worker at a moment when it holds a job that it has not answered. */
async function freezeAtWork({ child }: Started) {
  await until(async () => {
    child.kill('SIGSTOP');
    await sleep(30);
    const [job] = await farm.queue.getActive();
    if (job && !(await farm.redis.exists(KEYS.result(job.data.run, job.data.turn)))) return true;
    child.kill('SIGCONT');
  });
}

test("a killed worker's frame is redone, and meanwhile Redis holds only a window of jobs", async () => {
  const { at, args, expectWhole } = await sequence();
  const rendering = farm.render(...args);
  await until(() => existsSync(at('queue/2.png')));
  await freezeAtWork(farm.workers[0]);
  // Its drawing process shares its pipes, so this also shows that the process ends with it.
  await farm.workers[0].stop();
  const keys = await farm.keys();
  expect(keys.filter((key) => /^twinray:jobs:[^:]+$|result/.test(key)).length).toBeLessThanOrEqual(9);
  await farm.addWorker();
  const { status, out, err } = await rendering;
  expect(status, err).toBe(0);
  expect(Object.keys(JSON.parse(out).workers)).toHaveLength(2);
  expectWhole();
  await farm.isTidy();
});

test('nothing is lost when Redis restarts empty', async () => {
  const { at, args, expectWhole } = await sequence();
  const submitter = farm.submit(...args);
  await until(() => existsSync(at('queue/2.png')));
  await freezeAtWork(farm.workers[1]);
  await farm.server.stop();
  await submitter.says(/Redis at redis:\/\/127.0.0.1:\d+ does not answer/);
  await farm.startRedis();
  // The scene is sent again, though this worker has it.
  await until(async () => (await farm.keys()).some((key) => key.includes(':file:')));
  farm.workers[1].child.kill('SIGCONT');
  expect(await submitter.ended, submitter.err).toBe(0);
  expectWhole();
  expect(farm.workers[1].err).toMatch(/Lost Redis[\s\S]*Redis is back/);
});

test('--resume goes on after the submitter is killed, whose keys expire', async () => {
  await farm.redis.flushdb();
  const { at, args, expectWhole } = await sequence();
  const submitter = farm.submit(...args, '--lease', '1');
  await until(() => existsSync(at('queue/2.png')));
  await farm.queue.pause();
  await until(async () => (await farm.queue.getActiveCount()) === 0);
  await until(async () => (await farm.queue.getJobs()).length === 8);
  const lives = async () => Promise.all((await farm.keys()).map((key) => farm.redis.pttl(key)));
  // A key without an expiry gives -1.
  await until(async () => !(await lives()).includes(-1));
  await submitter.stop();
  expect((await lives()).length).toBeGreaterThan(8);
  expect(Math.max(...(await lives()))).toBeLessThanOrEqual(8000);
  await farm.queue.resume();

  const { frames } = JSON.parse((await farm.render(...args, '--resume')).out);
  expect(frames.kept).toBeGreaterThanOrEqual(3);
  expect(frames.drawn).toBeGreaterThanOrEqual(8);
  expectWhole();
  expect(readFileSync(at('queue/.%d.png.resume'), 'utf8')).not.toMatch(/sesame|redis/);
  await farm.redis.flushdb();
});

test('a banded still resumes after Ctrl-C, which leaves nothing in Redis, and after a kill', async () => {
  await farm.redis.flushdb();
  const at = scratch({ 's.json': slide(), 'a.png': 'old' });
  const args = [at('s.json'), '--device', 'cpu', '--size', '48x4096'];
  const resuming = [...args, '-o', at('a.png'), '--resume'];
  const endAt = async (row: number, signal: NodeJS.Signals) => {
    const submitter = farm.submit(...resuming);
    await until(() => existsSync(at(`a.png.twinray-bands/${row}.band`)));
    expect(await submitter.stop(signal)).toBe(signal);
    expect(readFileSync(at('a.png'), 'utf8')).toBe('old');
  };
  await endAt(128, 'SIGINT');
  await farm.isTidy();
  await endAt(1024, 'SIGKILL');

  expect((await farm.render(...resuming, '--samples', '1')).err).toMatch(/--samples changed/);
  const { bands } = JSON.parse((await farm.render(...resuming)).out);
  expect(bands.kept).toBeGreaterThanOrEqual(9);
  expect(bands.kept + bands.drawn).toBe(32);
  await renderHere(...args, '-o', at('b.png'));
  expect(readFileSync(at('a.png'))).toEqual(readFileSync(at('b.png')));
  expect(readdirSync(at()).sort()).toEqual(['a.png', 'b.png', 's.json']);
});

/** Hands out a frame that would take hours, and gives the id of the process that draws it. */
async function startEndless() {
  const at = scratch({ 's.json': slide({ objects: [{ name: 'box', shape: 'sphere', radius: 3 }] }) });
  const heavy = ['--device', 'cpu', '--method', 'path', '--samples', '4096', '--size', '1048x4096', '--frames', '0'];
  const submitter = farm.submit(at('s.json'), '-o', at('%d.png'), ...heavy);
  const worker = farm.workers.at(-1) as Started;
  await worker.says(new RegExp(`Loaded ${at('s.json')}`));
  const [job] = await farm.queue.getActive();
  const drawer = Number(execFileSync('pgrep', ['-P', String(worker.child.pid), '-f', 'easel-process']));
  return { submitter, worker, drawer, id: String(job.id) };
}

test('a worker keeps its job while the drawing is stuck, survives its crash, and hands the job back when stopped', async () => {
  await farm.redis.flushdb();
  const { submitter, worker, drawer, id } = await startEndless();
  process.kill(drawer, 'SIGSTOP');
  const lock = `${farm.queue.toKey(id)}:lock`;
  const token = await farm.redis.get(lock);
  await sleep(2500);
  expect([await farm.redis.get(lock)]).toEqual([token ?? 'a lock']);

  process.kill(drawer, 'SIGKILL');
  await worker.says(/Failed at frame 0: its drawing process ended with SIGKILL\nLoaded/);
  expect(await worker.stop('SIGTERM')).toBe('SIGTERM');
  expect(await farm.queue.getJobState(id)).toBe('waiting');
  await submitter.says(/no worker is connected/);
  await submitter.stop('SIGINT');
  expect(await farm.keys()).toEqual([]);
});
