// Short searches inside one another, which stop early.
/** @flatten */
function admitted({ users, rules }) {
  let count = 0;
  for (let i = 0; i < users.length; i++) {
    const { level, roles } = users[i];
    const rule = rules.find(({ role }) => roles.some((held) => held === role));
    if (rule !== undefined && rule.needs <= level) count++;
  }
  return count;
}

module.exports = admitted;
