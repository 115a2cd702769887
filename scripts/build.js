import { bundleNode } from './bundle-node.js';

await bundleNode();
