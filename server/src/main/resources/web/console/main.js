import { mountResult } from '../calibration/result.js';
import { mountSetup } from '../calibration/setup.js';
import { Stage } from '../calibration/stage.js';
import { connect } from '../page/connect.js';
import { byId } from '../page/dom.js';
import { mountCommandKeys } from '../page/fire.js';
import { mountMasthead } from '../page/masthead.js';
import { Options } from '../page/options.js';
import { Session } from '../page/session.js';
import { mountAdaptation } from './adaptation.js';
import { mountDecoder } from './decoder.js';
import { mountElectrodes } from './electrodes.js';
import { mountFiles } from './files.js';
import { mountGuide } from './guide.js';
import { mountLatency } from './latency.js';
import { Station } from './station.js';
import { mountStreams } from './streams.js';
import { mountTraces } from './traces.js';
import { WhoCard } from './who.js';

const session = new Session(await connect());
const station = new Station(session);
const options = new Options(byId('exercise'), session);

mountMasthead(session);
mountCommandKeys(session);
mountGuide(station, options, new WhoCard(station));
mountStreams(station);
mountTraces(station);
mountElectrodes(station);
mountDecoder(station);
mountAdaptation(station);
mountLatency(station);
mountFiles(station);

const stage = new Stage(station, mountResult(station));
mountSetup(station, stage, options);
