//! Draws a programme's next field on a second thread, while the machine works through this one.
//!
//! A picture is a function of its field and row, so nothing here is state: a field that is not ready is simply drawn.

use crate::video::sources::Programme;
use crate::video::{HEIGHT, WIDTH};
use std::sync::mpsc::{Receiver, Sender, channel};

/// A field's number, and the rows that it has.
type Field = (u64, Vec<[u32; WIDTH]>);

pub struct Ahead {
    orders: Sender<Field>,
    deliveries: Receiver<Field>,
    is_ordered: bool,
    current: Field,
    /// The field that was last begun, whether or not it came in time.
    begun: u64,
    spare: Vec<[u32; WIDTH]>,
}

impl Ahead {
    /// Its thread ends when it is dropped.
    pub fn new(programme: Programme) -> Self {
        let ((orders, work), (done, deliveries)) = (channel::<Field>(), channel());
        std::thread::spawn(move || {
            work.into_iter().try_for_each(|(field, mut rows)| {
                rows.resize(HEIGHT / 2, [0; _]);
                (field as usize % 2..)
                    .step_by(2)
                    .zip(&mut rows)
                    .for_each(|(row, pixels)| programme.draw(field, row, pixels));
                done.send((field, rows)).map_err(drop)
            })
        });
        Self {
            orders,
            deliveries,
            is_ordered: false,
            current: (u64::MAX, Vec::new()),
            begun: u64::MAX,
            spare: Vec::new(),
        }
    }

    pub fn row(&mut self, field: u64, row: usize) -> Option<&[u32; WIDTH]> {
        if std::mem::replace(&mut self.begun, field) != field {
            if let Ok(delivery) = self.deliveries.try_recv() {
                (self.spare, self.is_ordered) =
                    (std::mem::replace(&mut self.current, delivery).1, false);
            }
            if !std::mem::replace(&mut self.is_ordered, true) {
                _ = self
                    .orders
                    .send((field + 1, std::mem::take(&mut self.spare)));
            }
        }
        self.current
            .1
            .get(row / 2)
            .filter(|_| self.current.0 == field && row % 2 == field as usize % 2)
    }
}
