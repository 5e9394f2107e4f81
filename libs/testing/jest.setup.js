import { removeTemporaryFolders } from './src/temporary-folder.js';

afterAll(removeTemporaryFolders);
