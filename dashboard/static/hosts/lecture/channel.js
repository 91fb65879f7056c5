import { RecordedChannel } from "../recorded/channel.js";

const SWITCHES = ["seed", "mode", "proposal"];

/** In a lecture file each control stops only at the recorded values, and is greyed out if it has but one. */
export class LectureChannel extends RecordedChannel {
  described() {
    const [{ blueprint }, described] = [this.data, super.described()];
    const sliders = Object.keys(blueprint.sliders);
    const stopsOf = (name) => this.recording.values(name, this.settings, SWITCHES.includes(name) ? sliders : ["model"]);
    const stops = Object.fromEntries([...sliders, ...SWITCHES].map((name) => [name, stopsOf(name)]));
    const fixed = Object.keys(stops).filter((name) => stops[name].length < 2);
    const reasons = Object.fromEntries(fixed.map((name) => [name, blueprint.words.needs_live]));
    return { ...described, stops, disabled: { ...reasons, ...described.disabled } };
  }
}
