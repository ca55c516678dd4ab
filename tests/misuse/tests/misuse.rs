//! Mistakes that must not compile, and what the compiler says. `TRYBUILD=overwrite` rewrites the messages.

#[test]
#[ignore = "slow"]
fn each_misuse_is_a_compile_error_that_says_how_to_fix_it() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("driver/*.rs");
    cases.compile_fail("registers/*.rs");
}
