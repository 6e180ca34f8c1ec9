//! A scene inside your own Bevy 0.19 app. `examples/tv.rs` puts one on a sprite.
//!
//! Add [`TvPlugin`], spawn a [`Tv`], and use its [`image`](Tv::image) on anything that takes a texture.

use crate::devices::remote::Key;
use crate::error::Error;
use crate::host::sound::Output;
use crate::machine::parts::{remote, speaker, tube};
use crate::machine::tools::displays;
use crate::machine::{Demand, Machine};
use crate::scene::{Changes, Scene};
use crate::time::Time as SimulatedTime;
use crate::video::{HEIGHT, WIDTH, sound};
use bevy::asset::RenderAssetUsages;
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use std::path::Path;

/// Runs every [`Tv`] by the app's virtual clock, in `Update`, and plays those whose volume is up.
#[derive(Default)]
pub struct TvPlugin;

impl Plugin for TvPlugin {
    fn build(&self, app: &mut App) {
        app.init_non_send::<SoundDevices>();
        app.add_systems(Update, (run_machines, play_sound).chain());
    }
}

/// A running scene, with its first tube's picture and its first speaker's sound.
#[derive(Component)]
pub struct Tv {
    machine: Machine,
    /// Where the machine should be by now.
    target: SimulatedTime,
    image: Handle<Image>,
    samples: Vec<f32>,
    volume: f32,
}

impl Tv {
    /// How many [`samples`](Self::samples) there are in a second.
    pub const SAMPLE_RATE: u32 = sound::SAMPLE_RATE;

    /// `scene` is a file, or a built-in scene such as `tv` or `studio`. It must have a tube.
    pub fn open(scene: impl AsRef<Path>, images: &mut Assets<Image>) -> Result<Self, Error> {
        Self::open_changed(scene.as_ref(), &Changes::default(), images)
    }

    /// Opens a scene whose machine also has a plugin of yours. See [`parts`](crate::parts).
    pub fn open_with(
        scene: impl AsRef<Path>,
        plugin: impl Plugin + Clone,
        images: &mut Assets<Image>,
    ) -> Result<Self, Error> {
        let mut changes = Changes::default();
        changes.plugins.push(plugin);
        Self::open_changed(scene.as_ref(), &changes, images)
    }

    fn open_changed(
        scene: &Path,
        changes: &Changes,
        images: &mut Assets<Image>,
    ) -> Result<Self, Error> {
        let mut machine = Scene::open(scene, changes)?.machine;
        machine.set_demand(Demand::ALL);
        let tube = tube::find(&machine, None).map_err(|cause| Error::in_file(scene, cause))?;
        let size = Extent3d {
            width: WIDTH as u32,
            height: HEIGHT as u32,
            depth_or_array_layers: 1,
        };
        let image = Image::new(
            size,
            TextureDimension::D2,
            tube.picture().rgba().into(),
            TextureFormat::Rgba8UnormSrgb,
            RenderAssetUsages::all(),
        );
        Ok(Self {
            machine,
            target: SimulatedTime::ZERO,
            image: images.add(image),
            samples: Vec::new(),
            volume: 0.0,
        })
    }

    /// The picture. It has 752 × 480 pixels, and should be shown at 4:3.
    pub fn image(&self) -> Handle<Image> {
        self.image.clone()
    }

    /// Plays the speaker on the host's sound device, from 0 for silence to 1 for its full level.
    /// The volume starts at 0, and no device is opened until it is turned up.
    pub fn set_volume(&mut self, volume: f32) {
        self.volume = volume.clamp(0.0, 1.0);
    }

    /// What the speaker played in the last update, for a mixer of your own. It is one channel at
    /// [`SAMPLE_RATE`](Self::SAMPLE_RATE), whatever the volume is.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    /// Holds a key of the remote down, or lets it go. The names are those of scenarios, such as
    /// `Menu` and `VolumeUp`.
    pub fn set_key(&mut self, name: &str, is_down: bool) -> Result<(), Error> {
        let keys = Key::ALL.iter();
        let Some(&key) = keys
            .clone()
            .find(|key| key.name().eq_ignore_ascii_case(name))
        else {
            return Err(Error::unknown("key", name, keys.map(|key| key.name())));
        };
        remote::set_key(&mut self.machine, key, is_down);
        Ok(())
    }

    /// The lines on the scene's first on-screen display, if that has six, as a µPD6144 does.
    pub fn text(&self) -> Option<[String; 6]> {
        let display = displays::find(&self.machine, None).ok()?;
        display.text().try_into().ok()
    }

    /// The machine's own world, in which each part is an entity with the `Name` that the scene
    /// gives it. [`parts`](crate::parts) has the other components.
    pub fn world(&self) -> &World {
        self.machine.world()
    }

    /// The machine's world between two lines, in which to change a wire or an address, or a
    /// component of your own.
    pub fn world_mut(&mut self) -> &mut World {
        self.machine.world_mut()
    }

    fn advance(&mut self, seconds: f64) {
        let first_line = self.machine.line();
        self.target += SimulatedTime::from_seconds(seconds);
        self.machine.run_until(self.target);
        // A scene need not have a speaker.
        self.samples = speaker::sound_since(&self.machine, first_line).unwrap_or_default();
    }
}

fn run_machines(clock: Res<Time>, mut sets: Query<&mut Tv>, mut images: ResMut<Assets<Image>>) {
    for mut tv in &mut sets {
        tv.advance(clock.delta_secs_f64());
        if let Ok(tube) = tube::find(&tv.machine, None)
            && let Some(mut image) = images.get_mut(&tv.image)
        {
            image.data = Some(tube.picture().rgba().into());
        }
    }
}

/// A stream to the host's sound device for each [`Tv`] that is turned up, or `None` if there was no
/// device to open.
#[derive(Default)]
struct SoundDevices(EntityHashMap<Option<Output>>);

fn play_sound(sets: Query<(Entity, &Tv)>, mut devices: NonSendMut<SoundDevices>) {
    let is_audible = |tv: &Tv| tv.volume > 0.0;
    devices.0.retain(|&entity, output| {
        let has_gone = output.as_ref().is_some_and(Output::has_gone);
        !has_gone && sets.get(entity).is_ok_and(|(_, tv)| is_audible(tv))
    });
    for (entity, tv) in &sets {
        if !is_audible(tv) {
            continue;
        }
        if let Some(output) = devices.0.entry(entity).or_insert_with(open_device) {
            output.play(tv.samples.iter().map(|sample| sample * tv.volume).collect());
        }
    }
}

fn open_device() -> Option<Output> {
    match Output::open() {
        Ok(output) => Some(output),
        Err(error) => {
            warn!("The television is silent, because no sound device can be opened: {error}");
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::{Bus, Pins, Scanline};
    use bevy::time::TimeUpdateStrategy;
    use std::time::Duration;

    /// An app in which each update takes 100 ms.
    struct Host {
        app: App,
        entity: Entity,
    }

    impl Host {
        fn new(open: impl FnOnce(&mut Assets<Image>) -> Result<Tv, Error>) -> Self {
            let mut images = Assets::<Image>::default();
            let tv = open(&mut images).unwrap();
            let mut app = App::new();
            app.add_plugins((MinimalPlugins, TvPlugin))
                .insert_resource(images)
                .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
                    100,
                )));
            let entity = app.world_mut().spawn(tv).id();
            Self { app, entity }
        }

        fn update(&mut self, times: usize) {
            for _ in 0..times {
                self.app.update();
            }
        }

        fn tv(&mut self) -> Mut<'_, Tv> {
            self.app.world_mut().get_mut(self.entity).unwrap()
        }
    }

    #[test]
    fn a_tv_in_another_app_keeps_its_time_takes_its_keys_and_fills_its_image() {
        assert!(Tv::open("sbc", &mut Assets::default()).is_err());
        let mut host = Host::new(|images| Tv::open("tv", images));
        assert!(host.tv().set_key("Manu", true).is_err());
        host.update(3);
        host.tv().set_key("menu", true).unwrap();
        host.update(2);
        assert_eq!(host.tv().text().unwrap()[0].trim(), "MENU");

        let handle = host.tv().image();
        let image = host.app.world().resource::<Assets<Image>>().get(&handle);
        let (pixels, _) = image.unwrap().data.as_ref().unwrap().as_chunks();
        assert!(pixels.contains(&[0, 0, 255, 255]));
    }

    #[test]
    fn a_tv_gives_the_tone_of_the_channel_that_it_is_tuned_to() {
        let mut host = Host::new(|images| Tv::open("tv", images));
        host.update(3);
        // The scene gives channel 2 a tone of 1000 Hz.
        host.tv().set_key("ChannelUp", true).unwrap();
        host.tv().set_key("ChannelUp", false).unwrap();
        host.update(3);

        let samples = host.tv().samples().to_vec();
        assert!(samples.len().abs_diff(Tv::SAMPLE_RATE as usize / 10) <= 5);
        let is_rise = |[before, after]: &&[f32; 2]| *before <= 0.0 && *after > 0.0;
        let rises = samples.array_windows().filter(is_rise).count();
        assert!(rises.abs_diff(100) <= 1, "{rises}");
    }

    #[test]
    fn a_plugin_runs_once_a_line_and_its_host_can_see_the_machines_world() {
        #[derive(Resource, Default)]
        struct LineCount(u64);

        fn count_lines(app: &mut App) {
            app.init_resource::<LineCount>();
            app.add_systems(Scanline, |mut count: ResMut<LineCount>| count.0 += 1);
        }

        let mut host = Host::new(|images| Tv::open_with("tv", count_lines, images));
        host.update(2);
        let mut tv = host.tv();
        let lines = tv.world().resource::<LineCount>().0;
        // 100 ms at 15,734.27 lines a second.
        assert_eq!(lines, 1574);
        assert_eq!(
            tv.world().resource::<Bus>().now(),
            SimulatedTime::LINE * lines
        );

        let world = tv.world_mut();
        let mut parts = world.query::<(&Name, &Pins)>();
        let (_, osd) = parts
            .iter(world)
            .find(|(name, _)| name.as_str() == "osd")
            .unwrap();
        assert!(osd.input("stb").is_some());
    }
}
