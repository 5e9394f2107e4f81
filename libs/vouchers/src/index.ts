export * from './vouchers.module.js';
