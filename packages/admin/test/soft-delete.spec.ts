import * as orm from 'typeorm';
import { describeEachDatabase } from '#testing';
import { bootAdmin } from './boot-admin';

const { Entity, PrimaryGeneratedColumn, DeleteDateColumn } = orm;
const seen = [];

@Entity()
class Tag {
  @PrimaryGeneratedColumn() id: number;
  @DeleteDateColumn() deletedAt: Date;
}

@Entity()
class Post {
  @PrimaryGeneratedColumn() id: number;
  @DeleteDateColumn() deletedAt: Date;
  @orm.ManyToMany(() => Tag, { eager: true, cascade: true }) @orm.JoinTable() tags: Tag[];
  @orm.OneToMany('Reply', 'post', { eager: true, cascade: true }) replies: object[];

  @orm.BeforeSoftRemove()
  look() {
    seen.push([this.tags.length, this.replies.length]);
  }
}

@Entity()
class Reply {
  @PrimaryGeneratedColumn() id: number;
  @orm.VersionColumn() version: number;
  @DeleteDateColumn() deletedAt: Date;
  @orm.ManyToOne(() => Post, (post) => post.replies) post: Post;
}

describeEachDatabase('a soft delete', (kind) => {
  it('leaves eager lists with cascades as they are, and shows them to hooks', async () => {
    const admin = { entities: [Post] };
    const { client, manager } = await bootAdmin([Tag, Post, Reply], { kind, admin });
    await manager.save(Post, { tags: [{}, {}], replies: [{}] });
    const others = () =>
      Promise.all(
        ['tag', 'reply', 'post_tags_tag'].map((table) => manager.query(`SELECT * FROM ${table}`)),
      );
    const before = await others();
    seen.length = 0;

    await client.get('/admin/post/records/1/delete');
    expect((await client.submit('/admin/post/records/1/delete', {})).status).toBe(200);
    expect([await manager.count(Post), seen]).toEqual([0, [[2, 1]]]);
    expect(await others()).toEqual(before);
  });
});
