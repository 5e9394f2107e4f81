import { removeTemporaryFolders } from './temporary-folder.js';

afterAll(removeTemporaryFolders);
