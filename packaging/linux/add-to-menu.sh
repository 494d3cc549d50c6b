#!/bin/sh
# Puts Food Web Studio in this user's menu, and has it open .foodweb files. Run it again if the folder is moved.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages"
cat > "$data/applications/foodweb.desktop" <<END
[Desktop Entry]
Type=Application
Name=Food Web Studio
Exec="$here/foodweb" %f
Icon=$here/app.png
MimeType=application/x-foodweb;
Categories=Science;Biology;
END
cat > "$data/mime/packages/foodweb.xml" <<END
<?xml version="1.0"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-foodweb"><comment>Food web</comment><glob pattern="*.foodweb"/></mime-type>
</mime-info>
END
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
