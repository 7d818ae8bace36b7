module.exports = function admitted({ users, rules }) {
  const ruleCount = rules.length;
  let count = 0;
  for (let i = 0, userCount = users.length; i < userCount; i++) {
    const { level, roles } = users[i];
    const roleCount = roles.length;
    search: for (let j = 0; j < ruleCount; j++) {
      const rule = rules[j];
      const role = rule.role;
      for (let k = 0; k < roleCount; k++) {
        if (roles[k] !== role) continue;
        if (rule.needs <= level) count++;
        break search;
      }
    }
  }
  return count;
};
