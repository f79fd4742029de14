const moo = require("moo");

module.exports = moo.compile({ space: / +/, name: /[a-z]+/, number: /[0-9]+/, mark: [",", "="] });
