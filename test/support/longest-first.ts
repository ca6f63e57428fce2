import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The files of a full run that take minutes, although they are short. */
const longFiles = /conformance\/(rows|[\w-]+\/corpus)\.test\.ts$|package\/install\.test\.ts$/;

/** Vitest starts with the largest files, so one of these could start last and leave the other core idle. */
export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isLong = ({ moduleId }: TestSpecification) => Number(longFiles.test(moduleId));
    return (await super.sort(files)).sort((one, other) => isLong(other) - isLong(one));
  }
}
