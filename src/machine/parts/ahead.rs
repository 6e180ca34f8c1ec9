//! Draws a programme's next field on a second thread, while the machine works through this one.
//!
//! A picture is a function of its field and its row, so nothing here is simulated state. If a field
//! is not ready in time, the caller simply draws it.

use crate::video::sources::Programme;
use crate::video::{HEIGHT, WIDTH};
use std::sync::mpsc::{Receiver, Sender, channel};

/// Every other row of a picture.
struct Field {
    number: u64,
    rows: Vec<[u32; WIDTH]>,
}

pub struct DrawAhead {
    orders: Sender<Field>,
    deliveries: Receiver<Field>,
    /// Whether the thread has a field that it has not delivered.
    is_drawing: bool,
    ready: Option<Field>,
    /// The field that was last asked for, whether or not it was ready.
    asked_for: Option<u64>,
    /// The rows of an old field, to be used again.
    spare_rows: Vec<[u32; WIDTH]>,
}

impl DrawAhead {
    /// The thread ends when this is dropped.
    pub fn new(programme: Programme) -> Self {
        let (orders, work) = channel::<Field>();
        let (done, deliveries) = channel();
        std::thread::spawn(move || {
            for mut field in work {
                draw(&programme, &mut field);
                if done.send(field).is_err() {
                    return;
                }
            }
        });
        Self {
            orders,
            deliveries,
            is_drawing: false,
            ready: None,
            asked_for: None,
            spare_rows: Vec::new(),
        }
    }

    /// A row of the picture, if it has been drawn.
    pub fn row(&mut self, field: u64, row: usize) -> Option<&[u32; WIDTH]> {
        if self.asked_for != Some(field) {
            self.asked_for = Some(field);
            self.start_field(field);
        }
        let ready = self.ready.as_ref()?;
        let is_in_field = ready.number == field && row % 2 == first_row(field);
        if !is_in_field {
            return None;
        }
        ready.rows.get(row / 2)
    }

    /// Takes what the thread has drawn, and orders the field after this one.
    fn start_field(&mut self, number: u64) {
        if let Ok(delivery) = self.deliveries.try_recv() {
            self.is_drawing = false;
            if let Some(old) = self.ready.replace(delivery) {
                self.spare_rows = old.rows;
            }
        }
        if !self.is_drawing {
            let order = Field {
                number: number + 1,
                rows: std::mem::take(&mut self.spare_rows),
            };
            self.is_drawing = self.orders.send(order).is_ok();
        }
    }
}

fn first_row(field: u64) -> usize {
    (field % 2) as usize
}

fn draw(programme: &Programme, field: &mut Field) {
    field.rows.resize(HEIGHT / 2, [0; WIDTH]);
    for (index, pixels) in field.rows.iter_mut().enumerate() {
        programme.draw(field.number, 2 * index + first_row(field.number), pixels);
    }
}
