// What the test suites share. Jest maps `#testing` to this file.
export { adapters, bootContext, bootHttpApp, runCommand } from './apps';
export { awkwardJson, awkwardSamples, awkwardText, convertedJson } from './awkward-values';
export { accessibilityFaults, launchBrowser } from './browser';
export { browserlessClient } from './browserless-client';
export {
  createDatabase,
  createReplicated,
  describeEachDatabase,
  describeEachServer,
} from './databases';
export { describeWith } from './describe-with';
export { gate } from './gate';
export { startMeilisearch } from './meilisearch';
export { nestwrightBin, runNode, startNode, startNodeServer } from './processes';
export { tempDir } from './temp-dir';
