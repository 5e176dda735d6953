require('zone.js/node');
require('zone.js/testing');
