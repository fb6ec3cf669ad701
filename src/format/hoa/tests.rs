//! Tests of HOA.
