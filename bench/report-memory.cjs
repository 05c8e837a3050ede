/** Preloaded into a measured process: as it ends, writes its peak memory in bytes to file descriptor 3. */
const { existsSync, readFileSync, writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const STATUS = '/proc/self/status';

function peakKibibytes() {
  // On Linux, maxRSS starts from the size of the parent process.
  const own = existsSync(STATUS) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'utf8'));
  return own ? Number(own[1]) : process.resourceUsage().maxRSS;
}

if (isMainThread) process.on('exit', () => writeSync(3, String(peakKibibytes() * 1024)));
