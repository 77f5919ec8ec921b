//! Lists of long integers, by way of a pickle.
//!
//! Under the stable ABI, each integer beyond 64 bits takes a call of `int.from_bytes`. The unpickler
//! builds a whole list of them from the same bytes several times faster.

use pidlin::BigInt;
use pidlin::num_bigint::Sign;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

// The opcodes of pickle's protocol 2, which every Python reads.
const BEGIN_LIST: &[u8] = b"\x80\x02](";
const ZERO: &[u8] = b"K\0";
const LONG: u8 = 0x8b;
const END_LIST: &[u8] = b"e.";

pub fn list<'py>(py: Python<'py>, integers: &[BigInt]) -> PyResult<Bound<'py, PyAny>> {
    static LOADS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let mut pickle = BEGIN_LIST.to_vec();
    for n in integers {
        if n.sign() == Sign::NoSign {
            pickle.extend_from_slice(ZERO);
            continue;
        }
        // The length, then the two's complement from the lowest byte up, with a byte for the sign.
        pickle.push(LONG);
        pickle.extend(i32::try_from(8 * n.iter_u64_digits().len() + 1)?.to_le_bytes());
        let flip = if n.sign() == Sign::Minus { u64::MAX } else { 0 };
        let mut carry = flip != 0;
        for mut word in n.iter_u64_digits() {
            (word, carry) = (word ^ flip).overflowing_add(carry.into());
            pickle.extend(word.to_le_bytes());
        }
        pickle.push(flip as u8);
    }
    pickle.extend_from_slice(END_LIST);
    LOADS.import(py, "pickle", "loads")?.call1((PyBytes::new(py, &pickle),))
}
