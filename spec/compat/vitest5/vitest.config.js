export default { test: { include: ['runner.js'] } };
