//! Several searches of one problem, in step.
