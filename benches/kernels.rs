//! Each video kernel by itself. One iteration is one field's work.

use divan::Bencher;

fn main() {
    divan::main();
}

fn names() -> Vec<&'static str> {
    let stages = overscan::stages();
    stages.into_iter().map(|(name, _)| name).collect()
}

/// A sample is 20 fields, since a kernel's work differs from one field to the next.
#[divan::bench(args = names(), sample_count = 31, sample_size = 20)]
fn field(bencher: Bencher, wanted: &str) {
    let mut stages = overscan::stages().into_iter();
    let (_, mut run_field) = stages.find(|(name, _)| *name == wanted).unwrap();

    // A kernel keeps state between lines, so it is given the fields in order.
    let mut field = 0;
    bencher.bench_local(|| {
        run_field(field);
        field += 1;
    });
}
