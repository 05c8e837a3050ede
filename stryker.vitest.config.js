/** For mutation testing. Unlike the default configuration it does not build, since these tests run in process. */
export default { test: { testTimeout: 60_000 } };
