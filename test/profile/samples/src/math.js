export function checksum(n) {
  var sum = 0;
  for (var i = 0; i < 3000; i++) sum = (sum * 31 + n + i) % 1009;
  return sum;
}

export var table = {
  lookUp: function (n) {
    var found = 0;
    for (var i = 0; i < 3000; i++) found = (found * 17 + n * i) % 1013;
    return found;
  },
};
