const { babel } = require('./babel');

// The macro is resolved from the file that requires it.
module.exports = (source, file) => babel(source, [require.resolve('babel-plugin-macros')], file).code;
