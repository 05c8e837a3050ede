/** Preloaded into a measured process: as it ends, writes its CPU time in microseconds to standard error. */
process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('node:fs').writeSync(2, String(user + system));
});
