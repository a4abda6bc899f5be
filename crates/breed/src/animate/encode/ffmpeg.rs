//! MP4 and WebM, by piping the frames to `ffmpeg`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::{FrameList, write_file};

const WITHOUT: &str = "or write .gif, .png or a folder of frames, which need nothing else";
/// Players assume these colours of a video; left alone, `ffmpeg` would convert to older ones.
const COLOURS: &str = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
/// From version 7.1, `ffmpeg` takes these two tags from the frames and not from its options.
const TAGS: &str = "setparams=color_primaries=bt709:color_trc=iec61966-2-1";
/// Colour is stored for each 2x2 pixels, so an odd last row or column goes.
const FILTERS: &str = "crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0,scale=out_color_matrix=bt709:flags=accurate_rnd";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    H264,
    Vp9,
}

impl Codec {
    /// The encoder, and settings at which a flame's fine threads survive.
    fn encoder(self) -> (&'static str, &'static str) {
        match self {
            Self::H264 => ("libx264", "-crf 16 -movflags +faststart -f mp4"),
            Self::Vp9 => ("libvpx-vp9", "-crf 22 -b:v 0 -cpu-used 2 -row-mt 1 -f webm"),
        }
    }
}

pub fn check(codec: Codec, size: [u32; 2]) -> Result<()> {
    ensure!(size.iter().all(|side| (2..=16_384).contains(side)), "a video is 2 to 16384 pixels a side");
    let listed = match Command::new("ffmpeg").args(["-hide_banner", "-encoders"]).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => bail!(
            "MP4 and WebM need the program ffmpeg, which is not on the PATH; \
             install it (on Debian, `apt install ffmpeg`), {WITHOUT}"
        ),
        listed => listed.context("cannot run ffmpeg")?,
    };
    let (encoder, _) = codec.encoder();
    ensure!(
        String::from_utf8_lossy(&listed.stdout).split_whitespace().any(|word| word == encoder),
        "this ffmpeg was built without {encoder}; install one that has it, {WITHOUT}"
    );
    Ok(())
}

pub fn write(codec: Codec, list: &FrameList, path: &Path) -> Result<()> {
    // Beside the frames, where there is room. A file for the messages cannot fill up as a pipe can.
    let beside = list.frames.first().and_then(|frame| frame.parent()).unwrap_or(Path::new("."));
    let scratch = tempfile::tempdir_in(std::path::absolute(beside)?)?;
    let [video, log] = ["video", "log"].map(|name| scratch.path().join(name));
    let mut ffmpeg = command(codec, list)
        .arg(&video)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(File::create(&log)?)
        .spawn()
        .context("cannot run ffmpeg")?;
    let mut input = ffmpeg.stdin.take().context("cannot reach ffmpeg")?;
    let played = list.play(|_, pixels| Ok(input.write_all(pixels)?));
    drop(input);
    let status = ffmpeg.wait()?;
    ensure!(
        status.success(),
        "ffmpeg failed ({status}): {}",
        fs::read_to_string(log).unwrap_or_default().trim()
    );
    played?;
    write_file(path, |file| Ok(io::copy(&mut File::open(video)?, file).map(drop)?))
}

fn command(codec: Codec, list: &FrameList) -> Command {
    let FrameList { size: [width, height], fps, .. } = list;
    let (given, stored) = if list.transparent { ("rgba", "yuva420p") } else { ("rgb24", "yuv420p") };
    let (encoder, settings) = codec.encoder();
    let threads = rayon::current_num_threads();
    let arguments = format!(
        "-loglevel error -f rawvideo -pixel_format {given} -video_size {width}x{height} -framerate {fps} -i - \
         -vf {FILTERS},{TAGS} -pix_fmt {stored} {COLOURS} -threads {threads} -c:v {encoder} {settings}"
    );
    let mut command = Command::new("ffmpeg");
    command.args(arguments.split_whitespace());
    command
}

#[cfg(test)]
mod tests {
    use engine::render::Progress;

    use super::*;

    #[test]
    fn the_frames_carry_their_colour_tags_into_the_encoder() {
        let progress = &Progress::default();
        let list = FrameList { frames: Vec::new(), size: [4, 4], fps: 30.0, transparent: false, progress };
        let command = command(Codec::H264, &list);
        let filters = command.get_args().skip_while(|&argument| argument != "-vf").nth(1).unwrap();
        let last = filters.to_str().unwrap().rsplit(',').next();
        assert_eq!(last, Some("setparams=color_primaries=bt709:color_trc=iec61966-2-1"));
    }
}
