export * from './eventually.js';
export * from './temporary-folder.js';
