import { stopSharedMongod } from './mongod.js';

afterAll(stopSharedMongod);
