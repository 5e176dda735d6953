export default { test: { include: ['sample.js'] } };
