//! The tests of selection, against std and naive oracles.

/// Calls the generic function for each type of key.
macro_rules! for_each_key {
    ($test:ident($($argument:expr),*)) => {{
        $test::<i32>($($argument),*);
        $test::<u32>($($argument),*);
        $test::<f32>($($argument),*);
        $test::<i64>($($argument),*);
        $test::<u64>($($argument),*);
        $test::<f64>($($argument),*);
    }};
}

mod closest_pair;
mod comparators;
mod examples;
mod generic;
mod keys;
mod large;
mod quantiles;
