#!/usr/bin/env node
import { denullc } from "../denullc.js";
import { launch } from "../launch.js";

launch(denullc);
