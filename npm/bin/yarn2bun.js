#!/usr/bin/env node
require("../launch.js")("yarn2bun");
