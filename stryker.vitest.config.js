/** For mutation testing. Unlike the default configuration it does not build, since these tests run in process. */
export default { test: { isolate: false, setupFiles: 'test/support/mutation-setup.ts', testTimeout: 60_000 } };
