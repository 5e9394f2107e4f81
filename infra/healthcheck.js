// The image has no curl.
const { ok } = await fetch('http://127.0.0.1:8402/health/ready');
process.exit(ok ? 0 : 1);
