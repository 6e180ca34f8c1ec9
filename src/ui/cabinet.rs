//! A television or a monitor: one quad, whose shader draws the cabinet and puts the machine's picture behind glass.

use super::schedule::Step;
use super::simulation::Simulation;
use super::theme;
use super::view::View;
use crate::machine::Machine;
use crate::video::{HEIGHT, WIDTH};
use bevy::asset::{RenderAssetUsages, embedded_asset};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, Extent3d, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
    TextureDimension, TextureFormat,
};
use bevy::render::renderer::RenderAdapterInfo;
use bevy::shader::{ShaderDefVal, ShaderRef};
use bevy::sprite_render::{Material2d, Material2dKey, Material2dPlugin};
use bevy_egui::egui::{self, Align2, Color32, FontId, Ui};

/// Lengths are in heights of the tube. The shader has the same ones.
const TUBE: egui::Vec2 = egui::vec2(4.0 / 3.0, 1.0);
const CURVATURE: egui::Vec2 = egui::vec2(0.055, 0.06);
/// How far the tube's centre is above the cabinet's.
const TUBE_RISE: f32 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub enum Housing {
    Bare,
    /// Too narrow to have loudspeakers.
    Monitor,
    Television,
}

impl Housing {
    pub fn size(self) -> egui::Vec2 {
        [TUBE, egui::vec2(1.46, 1.21), egui::vec2(1.78, 1.21)][self as usize]
    }
}

/// Where a set is in the window, in egui's points.
pub struct Placement {
    /// Its tube's, in the scene.
    pub name: String,
    pub cabinet: egui::Rect,
    pub tube: egui::Rect,
    housing: Housing,
    /// Logical pixels in a point.
    zoom: f32,
}

impl Placement {
    pub fn new(housing: Housing, name: String, cabinet: egui::Rect, zoom: f32) -> Self {
        let (height, rise) = (
            cabinet.height() / housing.size().y,
            if housing == Housing::Bare {
                0.0
            } else {
                TUBE_RISE
            },
        );
        let tube = egui::Rect::from_center_size(
            cabinet.center() - egui::vec2(0.0, rise * height),
            TUBE * height,
        );
        Self {
            name,
            cabinet,
            tube,
            housing,
            zoom,
        }
    }

    /// Where a pixel of the picture is seen.
    pub fn point(&self, [x, y]: [f32; 2], has_glass: bool) -> egui::Pos2 {
        let bent =
            (egui::vec2(x / WIDTH as f32, y / HEIGHT as f32) - egui::Vec2::splat(0.5)) * TUBE;
        let unbend = |place: egui::Vec2, _| {
            bent / (egui::Vec2::splat(1.0) + CURVATURE * place.yx() * place.yx())
        };
        self.tube.center()
            + (0..if has_glass { 2 } else { 0 }).fold(bent, unbend) * self.tube.height()
    }
}

#[derive(Resource, Default)]
pub struct Placements(pub Vec<Placement>);

#[derive(Clone, Copy, Default, PartialEq, ShaderType)]
struct Look {
    /// The quad's top left corner and size, from the tube's centre.
    origin: Vec2,
    size: Vec2,
    room: Vec4,
    /// The tube's height in physical pixels.
    pixels: f32,
    /// Lines that the beam draws in one field.
    lines: f32,
}

/// Each has a shader of its own. Mesa 22's software driver recompiles one that branches on a uniform for every frame, and
/// never frees it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Style {
    has_glass: bool,
    has_cabinet: bool,
    /// Each of these costs a texture sample.
    glow_taps: u32,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            has_glass: false,
            has_cabinet: false,
            glow_taps: 1,
        }
    }
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Style)]
struct SetMaterial {
    #[uniform(0)]
    look: Look,
    #[texture(1)]
    #[sampler(2)]
    picture: Handle<Image>,
    style: Style,
}

impl From<&SetMaterial> for Style {
    fn from(material: &SetMaterial) -> Self {
        material.style
    }
}

impl Material2d for SetMaterial {
    fn fragment_shader() -> ShaderRef {
        "embedded://overscan/ui/cabinet.wgsl".into()
    }

    fn specialize(
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        Material2dKey {
            bind_group_data: style,
            ..
        }: Material2dKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader_defs.extend([
                ShaderDefVal::Bool("HAS_GLASS".into(), style.has_glass),
                ShaderDefVal::Bool("HAS_CABINET".into(), style.has_cabinet),
                ShaderDefVal::UInt("GLOW_TAPS".into(), style.glow_taps),
            ]);
        }
        Ok(())
    }
}

#[derive(Component)]
struct Set {
    /// Among the placements.
    index: usize,
    picture: Handle<Image>,
    /// Which of the tube's pictures the texture holds.
    serial: Option<u64>,
}

pub fn plugin(app: &mut App) {
    embedded_asset!(app, "cabinet.wgsl");
    app.add_plugins(Material2dPlugin::<SetMaterial>::default())
        .init_resource::<Placements>()
        .add_systems(Startup, |mut commands: Commands| {
            commands.spawn((
                Camera2d,
                Msaa::Off,
                Tonemapping::None,
                DebandDither::Disabled,
            ));
        })
        .add_systems(Update, (spawn, place, upload).chain().in_set(Step::Present));
}

/// Makes as many sets as there are placements.
fn spawn(
    mut commands: Commands,
    (placements, sets): (Res<Placements>, Query<(Entity, &Set)>),
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SetMaterial>>,
) {
    sets.iter()
        .filter(|set| set.1.index >= placements.0.len())
        .for_each(|set| commands.entity(set.0).despawn());
    for index in sets.iter().len()..placements.0.len() {
        let size = Extent3d {
            width: WIDTH as u32,
            height: HEIGHT as u32,
            depth_or_array_layers: 1,
        };
        let format = TextureFormat::Rgba8UnormSrgb;
        let picture = images.add(Image::new_fill(
            size,
            TextureDimension::D2,
            &[0, 0, 0, 255],
            format,
            RenderAssetUsages::all(),
        ));
        let material = materials.add(SetMaterial {
            look: Look::default(),
            picture: picture.clone(),
            style: Style::default(),
        });
        let quad = meshes.add(Rectangle::new(1.0, 1.0));
        commands.spawn((
            Set {
                index,
                picture,
                serial: None,
            },
            Mesh2d(quad),
            MeshMaterial2d(material),
        ));
    }
}

fn place(
    (placements, view, simulation): (Res<Placements>, Res<View>, Res<Simulation>),
    adapter: Res<RenderAdapterInfo>,
    window: Single<&Window>,
    mut sets: Query<(&Set, &mut Transform, &MeshMaterial2d<SetMaterial>)>,
    mut materials: ResMut<Assets<SetMaterial>>,
    mut background: ResMut<ClearColor>,
) {
    let [red, green, blue, _] = if view.full_screen {
        Color32::BLACK
    } else {
        theme::ROOM
    }
    .to_array();
    background.0 = Color::srgb_u8(red, green, blue);
    let is_software = format!("{:?}", adapter.device_type) == "Cpu";
    let vector = |vector: egui::Vec2| Vec2::new(vector.x, vector.y);
    for (set, mut transform, material) in &mut sets {
        let Some(&Placement {
            ref name,
            cabinet,
            tube,
            housing,
            zoom,
        }) = placements.0.get(set.index)
        else {
            continue;
        };
        let centre = vector(cabinet.center().to_vec2()) * zoom - window.size() / 2.0;
        *transform = Transform::from_xyz(centre.x, -centre.y, 0.0)
            .with_scale((vector(cabinet.size()) * zoom).extend(1.0));

        let is_interlaced = simulation
            .machine
            .tube(Some(name))
            .is_ok_and(|tube| tube.is_interlaced());
        let look = Look {
            origin: vector(cabinet.min - tube.center()) / tube.height(),
            size: vector(cabinet.size()) / tube.height(),
            room: background.0.to_linear().to_vec4(),
            pixels: tube.height() * zoom * window.scale_factor(),
            lines: if is_interlaced { HEIGHT / 2 } else { HEIGHT } as f32,
        };
        let style = Style {
            has_glass: view.crt_glass,
            has_cabinet: housing != Housing::Bare,
            glow_taps: if is_software { 2 } else { 16 },
        };
        if materials
            .get(material)
            .is_some_and(|material| (material.look, material.style) != (look, style))
            && let Some(mut material) = materials.get_mut(material)
        {
            (material.look, material.style) = (look, style);
        }
    }
}

fn upload(
    simulation: Res<Simulation>,
    placements: Res<Placements>,
    mut sets: Query<&mut Set>,
    mut images: ResMut<Assets<Image>>,
) {
    for mut set in &mut sets {
        if let Some(placement) = placements.0.get(set.index)
            && let Ok(tube) = simulation.machine.tube(Some(&placement.name))
            && set.serial.replace(tube.serial()) != Some(tube.serial())
            && let Some(mut image) = images.get_mut(&set.picture)
            && let Some(data) = &mut image.data
        {
            data.copy_from_slice(tube.picture().rgba());
        }
    }
}

/// The lettering and the lamp on the cabinet's front.
pub fn draw_front(ui: &Ui, placement: &Placement, machine: &Machine) {
    let (painter, tube, unit) = (ui.painter(), placement.tube, placement.tube.height());
    let font = |size: f32| FontId::proportional(size * unit);
    let Ok(screen) = machine.tube(Some(&placement.name)) else {
        return;
    };
    let at = |x| egui::pos2(x, tube.bottom() + 0.092 * unit);
    let (name, size) = match placement.housing {
        Housing::Bare => return,
        Housing::Monitor => (placement.name.to_uppercase(), 0.04),
        Housing::Television => ("OVERSCAN".into(), 0.032),
    };
    let spaced: Vec<_> = name.chars().take(20).map(String::from).collect();
    painter.text(
        at(tube.center().x),
        Align2::CENTER_CENTER,
        spaced.join(" "),
        font(size),
        Color32::from_gray(196),
    );

    let (colour, state) = if screen.lit {
        (Color32::from_rgb(96, 232, 128), "ON")
    } else {
        (theme::ALARM, "STANDBY")
    };
    let lamp = at(tube.right() - 0.008 * unit);
    painter.circle_filled(lamp, 0.013 * unit, colour.gamma_multiply(0.14));
    painter.circle_filled(lamp, 0.0065 * unit, colour);
    if placement.housing == Housing::Television {
        let standard = if screen.is_interlaced() {
            "NTSC"
        } else {
            "NTSC  DOUBLE SCAN"
        };
        painter.text(
            at(tube.left()),
            Align2::LEFT_CENTER,
            standard,
            font(0.018),
            theme::FAINT,
        );
        painter.text(
            lamp - egui::vec2(0.024 * unit, 0.0),
            Align2::RIGHT_CENTER,
            state,
            font(0.018),
            theme::FAINT,
        );
    }
}
