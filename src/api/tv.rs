//! A scene inside your own Bevy 0.19 app. `examples/tv.rs` puts one on a sprite.
//!
//! Add [`TvPlugin`], spawn a [`Tv`], and use its [`image`](Tv::image) on anything that takes a texture.

use crate::devices::remote::Key;
use crate::error::{Error, unknown};
use crate::machine::{Demand, Machine};
use crate::scene::{Changes, Scene};
use crate::time;
use crate::video::{HEIGHT, WIDTH};
use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use std::path::Path;

/// Runs every [`Tv`] by the app's virtual clock, in `Update`.
#[derive(Default)]
pub struct TvPlugin;

impl Plugin for TvPlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(Update, run);
    }
}

/// A running scene, with its first tube's picture. It makes no sound.
#[derive(Component)]
pub struct Tv {
    machine: Machine,
    /// Where the machine should be by now.
    target: time::Time,
    image: Handle<Image>,
}

impl Tv {
    /// `scene` is a file, or a built-in scene such as `tv` or `studio`. It must have a tube.
    pub fn open(scene: impl AsRef<Path>, images: &mut Assets<Image>) -> Result<Self, Error> {
        let mut machine = Scene::open(scene.as_ref(), &Changes::default())?.machine;
        machine.set_demand(Demand {
            pictures: true,
            sound: false,
        });
        let pixels = machine
            .tube(None)
            .map_err(|cause| Error::in_file(scene.as_ref(), cause))?
            .picture()
            .rgba()
            .into();
        let size = Extent3d {
            width: WIDTH as u32,
            height: HEIGHT as u32,
            depth_or_array_layers: 1,
        };
        let image = Image::new(
            size,
            TextureDimension::D2,
            pixels,
            TextureFormat::Rgba8UnormSrgb,
            RenderAssetUsages::all(),
        );
        Ok(Self {
            machine,
            target: time::Time::ZERO,
            image: images.add(image),
        })
    }

    /// It has 752 × 480 pixels, and should be shown at 4:3.
    pub fn image(&self) -> Handle<Image> {
        self.image.clone()
    }

    /// Holds a key of the remote down, or lets it go. The names are those of scenarios, such as `Menu` and `VolumeUp`.
    pub fn set_key(&mut self, name: &str, is_down: bool) -> Result<(), Error> {
        let key = Key::ALL
            .iter()
            .find(|key| key.name().eq_ignore_ascii_case(name));
        let key = key.ok_or_else(|| {
            Error::new(unknown("key", name, Key::ALL.iter().map(|key| key.name())))
        })?;
        self.machine.set_key(*key, is_down);
        Ok(())
    }

    /// The six lines on its first on-screen display, if it has one.
    pub fn text(&self) -> Option<[String; 6]> {
        self.machine.osd_text(None).ok()
    }
}

fn run(clock: Res<Time>, mut sets: Query<&mut Tv>, mut images: ResMut<Assets<Image>>) {
    for mut tv in &mut sets {
        let Tv {
            machine,
            target,
            image,
        } = &mut *tv;
        *target += time::Time::from_seconds(clock.delta_secs_f64());
        machine.run_until(*target);
        if let (Ok(tube), Some(mut image)) = (machine.tube(None), images.get_mut(&*image)) {
            image.data = Some(tube.picture().rgba().into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::time::TimeUpdateStrategy;

    #[test]
    fn a_tv_in_another_app_keeps_its_time_takes_its_keys_and_fills_its_image() {
        let (mut app, mut images) = (App::new(), Assets::<Image>::default());
        let mut tv = Tv::open("tv", &mut images).unwrap();
        assert!(Tv::open("sbc", &mut images).is_err() && tv.set_key("Manu", true).is_err());
        let (image, frame) = (
            tv.image(),
            TimeUpdateStrategy::ManualDuration(std::time::Duration::from_millis(100)),
        );
        let entity = app
            .add_plugins((MinimalPlugins, TvPlugin))
            .insert_resource(images)
            .insert_resource(frame)
            .world_mut()
            .spawn(tv)
            .id();
        (0..3).for_each(|_| app.update());
        app.world_mut()
            .get_mut::<Tv>(entity)
            .unwrap()
            .set_key("menu", true)
            .unwrap();
        (0..2).for_each(|_| app.update());
        assert_eq!(
            app.world().get::<Tv>(entity).unwrap().text().unwrap()[0].trim(),
            "MENU"
        );
        let pixels = app
            .world()
            .resource::<Assets<Image>>()
            .get(&image)
            .unwrap()
            .data
            .clone()
            .unwrap();
        assert!(pixels.as_chunks().0.contains(&[0, 0, 255, 255]));
    }
}
