// Unstable: for Nestwright's own packages only. Nothing behind it may import Nest.
export { followLinks, hasProcessEnded, ignoring, syncFolder } from './file-system';
export {
  commitDraft,
  moveIntoPlace,
  replaceFile,
  replaceFileWith,
  type FileContent,
} from './replace-file';
