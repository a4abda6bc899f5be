//! Solves small linear systems.

/// Gaussian elimination on rows that end with their right-hand side. The matrix is positive definite, so it
/// needs no pivoting.
pub fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let count = rows.len();
    for index in 0..count {
        let (above, below) = rows.split_at_mut(index + 1);
        let pivot = &above[index][index..];
        for row in below {
            let factor = row[index] / pivot[0];
            row[index..].iter_mut().zip(pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
    }
    let mut solution = vec![0.0; count];
    for (index, row) in rows.iter().enumerate().rev() {
        let known: f64 = (index + 1..count).map(|column| row[column] * solution[column]).sum();
        solution[index] = (row[count] - known) / row[index];
    }
    solution
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_solves_a_known_system() {
        let rows = [[4.0, 1.0, 2.0, 8.0], [1.0, 3.0, 0.0, -5.0], [2.0, 0.0, 5.0, 17.0]];
        let solution = super::solve(rows.map(Vec::from).into());
        assert!(solution.iter().zip([1.0, -2.0, 3.0]).all(|(found, known)| (found - known).abs() < 1e-12));
    }
}
