/** Show the server the speaker's key, now and on each new connection. It answers with the notes. */
export function joinAsSpeaker(session, { speakerWords }) {
  const join = () => window.ginibreSpeakerKey && session.send({ kind: "join", key: window.ginibreSpeakerKey });
  session.on("speaker", ({ notes }) => {
    session.notes = notes;
    if (!notes) session.emit("notices", [speakerWords.wrong_key]);
  });
  session.on("online", (anew) => anew && join());
  join();
}
