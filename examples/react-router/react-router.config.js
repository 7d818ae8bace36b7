export default { appDirectory: 'src' };
