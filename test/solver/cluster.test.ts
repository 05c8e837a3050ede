import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Queue, QueueEvents, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../../bench/free-port.ts';
import { announce, deliver, QUEUE, VERSION } from '../../solver/cluster/protocol.ts';
import { withoutPasswords } from '../../solver/cluster/redis.ts';
import { script } from '../support/problems.ts';
import { BOXES_ONLY, run, slowProblem, start, until } from '../support/processes.ts';

const PASSWORD = 'open-sesame';
const folder = mkdtempSync(join(tmpdir(), 'boxproof-cluster-'));
const [problem, proof] = ['slow.smt2', 'proof.json'].map((name) => join(folder, name));
beforeAll(() => writeFileSync(problem, slowProblem(0.002)));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([['solve', problem], ['batch', problem, '--out', folder], ['worker']])(
  '%s names a server that cannot be reached, without its password',
  async (...args) => {
    const port = await freePort();
    const { status, stdout, stderr } = run('boxproof', ...args, '--redis', `rediss://:${PASSWORD}@127.0.0.1:${port}`);
    expect([status, stdout + stderr]).toEqual([
      2,
      expect.stringContaining(`cannot reach Redis at rediss://127.0.0.1:${port}: `),
    ]);
    expect(stdout + stderr).not.toContain(PASSWORD);
  },
);

test.each([`--redsi=redis://:${PASSWORD}@host`, `--redis=redis://me:1/${PASSWORD}@host`, `--redis=${PASSWORD}`])(
  '%s is refused without being quoted',
  (flag) => {
    const { status, stdout, stderr } = run('boxproof', problem, flag);
    expect([status, (stdout + stderr).includes(PASSWORD)]).toEqual([2, false]);
  },
);

test('a password in a query is hidden too', () => {
  expect(withoutPasswords(`at 'redis://host/0?password=${PASSWORD}'`)).toBe("at 'redis://host/0'");
});

test('BullMQ is not bundled', () => {
  expect(readFileSync('dist/solver.js', 'utf8')).not.toMatch(/node_modules\/(bullmq|ioredis)/);
});

describe.skipIf(spawnSync('redis-server', ['--version']).error)('with redis-server', () => {
  let port, url, server, redis, queue;
  const endings = [];

  async function startServer() {
    server = start(
      'redis-server',
      '--port',
      port,
      '--bind',
      '127.0.0.1',
      '--requirepass',
      PASSWORD,
      '--save',
      '',
      '--dir',
      folder,
    );
    await server.says('Ready to accept');
  }

  function launch(...args) {
    const process = start('boxproof', ...args, '--redis', url);
    endings.push(process.kill);
    return process;
  }

  async function startWorker() {
    const worker = launch('worker', '--jobs', '1');
    await worker.says('takes 1 job');
    return worker;
  }

  /** A worker in this process. `results` gives what it delivers for a job. */
  async function impostor(results, version = VERSION) {
    const presence = { id: 'impostor', version, slots: 1 };
    await announce(redis, presence);
    const timer = setInterval(() => announce(redis, presence), 500);
    const work = async ({ id, data }) => {
      for (const result of await results(data)) await deliver(redis, data.run, { job: id, result });
    };
    const worker = new Worker(`boxproof-${version}`, work, { connection: redis });
    endings.push(() => (clearInterval(timer), worker.close(true)));
  }

  const coordinate = (...args) => launch('solve', problem, ...BOXES_ONLY, '--proof', proof, ...args);
  const isWorking = async () => (await queue.getActiveCount()) > 0;

  async function expectVerified(coordinator) {
    const { stdout, stderr, status } = await coordinator.ended;
    expect([stdout, status, stderr.includes(PASSWORD)]).toEqual(['unsat\n', 0, false]);
    expect(run('boxproof-check', problem, proof).stdout).toMatch(/^verified unsat/);
    return stderr;
  }

  beforeAll(async () => {
    port = await freePort();
    url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
    await startServer();
    redis = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
    queue = new Queue(QUEUE, { connection: redis });
    queue.on('error', () => {});
  });

  afterEach(async () => {
    await Promise.all(endings.splice(0).map((end) => end()));
    await redis.flushall();
    rmSync(proof, { force: true });
  });

  afterAll(async () => {
    redis.disconnect();
    await server.kill();
  });

  test('BullMQ gives the job of a killed worker to another', async () => {
    const [spare, doomed] = await Promise.all([startWorker(), startWorker()]);
    const events = new QueueEvents(QUEUE, { connection: redis });
    endings.push(() => events.close());
    let stalled = 0;
    await events.on('stalled', () => stalled++).waitUntilReady();
    const coordinator = coordinate();
    // With both frozen, two active jobs are one each.
    await until(async () => {
      for (const worker of [spare, doomed]) worker.signal('SIGSTOP');
      const active = await queue.getActiveCount();
      if (active === 2 && (await queue.getActiveCount()) === 2) return true;
      for (const worker of [spare, doomed]) worker.signal('SIGCONT');
    });
    await doomed.kill();
    spare.signal('SIGCONT');
    await expectVerified(coordinator);
    await until(() => stalled > 0);
    expect((await redis.keys('*')).filter((key) => /[\da-f]{8}-/.test(key) && !key.endsWith(':lock'))).toEqual([]);
  });

  test('a coordinator that is killed continues from its checkpoint, also when Redis restarts', async () => {
    const worker = await startWorker();
    const checkpoint = ['--checkpoint', join(folder, 'saved')];
    const first = coordinate(...checkpoint);
    await until(isWorking);
    await first.kill();
    expect(statSync(join(folder, 'saved/boxproof.checkpoint')).size).toBeGreaterThan(1000);

    const second = coordinate(...checkpoint);
    await second.says('1 worker at');
    const runs = await redis.keys('boxproof:run:*');
    await until(
      async () =>
        (await Promise.all(runs.map((key) => redis.hlen(key).catch(() => 0)))).filter((fields) => fields > 1).length >
        1,
    );
    await server.kill();
    await Promise.all([second.says('lost Redis'), worker.says('lost Redis')]);
    second.signal('SIGSTOP');
    await startServer();
    await worker.says('is back');
    second.signal('SIGCONT');
    expect(await expectVerified(second)).toContain('continuing from');
  });

  test('false, malformed and repeated results cost only time', async () => {
    let jobs = 0;
    await impostor(({ box }) => {
      const lie = { tree: ['interval', box[0][0], 64, []], candidates: [], boxes: 1, work: 1 };
      return [[lie, lie], [{ ...lie, tree: 'stuck' }], [{ ...lie, tree: [[9999, '<', 0], 'open', 'open'] }], [null]][
        jobs++ % 4
      ];
    });
    const stderr = await expectVerified(coordinate());
    expect(stderr).toContain('a worker returned a lemma that the checker refused');
    expect(stderr).toContain('a worker returned a malformed result');
  });

  test('a first sat cancels the rest, and leaves no key', async () => {
    // It is found only on a small part of the box, or by the worker's hint.
    const text = script(
      '(<= 0 x 9)',
      '(<= 0 y 9)',
      '(> (+ (- (sin (+ x y)) (* (sin x) (cos y)) (* (cos x) (sin y))) (exp (* -1e9 (+ (^ (- x 8.125) 2) (^ (- y 8.125) 2))))) 0.00001)',
    );
    writeFileSync(join(folder, 'needle.smt2'), text);
    let jobs = 0;
    await impostor(async ({ run, case: name }) => {
      if (jobs++ > 0) await until(async () => !(await redis.exists(`boxproof:run:${run}`)));
      const { terms } = JSON.parse((await redis.hget(`boxproof:run:${run}`, name)) ?? '{"terms":[]}');
      const values = terms.flatMap(([op], i) => (op === 'variable' ? [[i + 1, 8.125, 8.125]] : []));
      return [{ tree: 'open', candidates: [{ miss: 0, values }], boxes: 1, work: 1 }];
    });
    expect((await launch('solve', join(folder, 'needle.smt2'), ...BOXES_ONLY).ended).stdout).toBe('sat\n');
    expect([jobs > 0, await queue.getWaitingCount(), await redis.keys('boxproof:run:*')]).toEqual([true, 0, []]);
  });

  test('without a worker of its version, it says so and does the work itself', async () => {
    await impostor(() => [], '0.0.1');
    const { stdout, stderr } = await launch('solve', 'proofs/line-and-parabola.smt2').ended;
    expect(stdout).toMatch(/^unsat/);
    expect(stderr).toMatch(/no workers at redis:\/\/127.0.0.1:\d+, .* workers of version 0.0.1 cannot help/);
  });

  test('a wrong password is named, and not quoted', () => {
    const { status, stdout } = run('boxproof', problem, '--redis', url.replace(PASSWORD, 'open-barley'));
    expect([status, stdout, stdout.includes('barley')]).toEqual([2, expect.stringContaining('WRONGPASS'), false]);
  });

  test.each(['a worker', 'an impostor'])('batch keeps only true certificates from %s', async (who) => {
    const [problems, out] = ['problems', who].map((name) => join(folder, name));
    mkdirSync(problems, { recursive: true });
    writeFileSync(join(problems, 'a.smt2'), script('(> (* x x) 2)'));
    const certificate = readFileSync('proofs/line-and-parabola.proof.json').toString('base64');
    await (who === 'a worker' ? startWorker() : impostor(() => [{ certificate }]));
    const { stdout } = await launch('batch', problems, '--out', out, '--json').ended;
    expect(JSON.parse(stdout).files).toMatchObject([{ result: 'solved', claim: 'sat' }]);
    expect(run('boxproof-check', '--all', problems, out, '--expect', 'sat').status).toBe(0);
    const events = (await redis.xrange(`bull:${QUEUE}:events`, '-', '+')).flat(2);
    expect(events).toContain('active');
  });
});
