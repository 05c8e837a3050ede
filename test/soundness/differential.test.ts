/** Solver and checker share the reader, so only another solver can show a misreading. */
import { expect, test } from 'vitest';
import { compareWith, PEER_FLAGS } from '../../bench/differential/compare.ts';
import { installedPeers } from '../../bench/peers.ts';

const installed = installedPeers();

test.for(Object.keys(PEER_FLAGS))('%s reads generated scripts as we do', (peer, { skip }) => {
  skip(!installed.includes(peer), `${peer} is not installed`);
  const { sat, unsat, disagreements } = compareWith(peer, 1, 20);
  expect(disagreements).toEqual([]);
  expect(Math.min(sat, unsat)).toBeGreaterThan(50);
});
